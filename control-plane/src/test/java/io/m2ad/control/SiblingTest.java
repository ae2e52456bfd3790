package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.ReviewQueue;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.ScoredRow;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Machines of one type, each with its own tag for the bearing. Scores are stored as the job's are.
 */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class SiblingTest {
  private static final int MACHINES = 5;

  @Inject Assets assets;
  @Inject SignalCatalog signalCatalog;
  @Inject Scores scores;
  @Inject Alerts alerts;
  @Inject ReviewQueue reviewQueue;
  @Inject Database database;

  private final String name = "fan-" + UUID.randomUUID();
  private final Calls type = Calls.API.below("/machine-types/" + name);
  private final Calls site = Calls.atNewSite().site();
  private final Calls receiver = Calls.API.below("/receivers/siblings");
  private final List<Calls> fans =
      IntStream.range(0, MACHINES)
          .mapToObj(i -> new Calls(new AssetId(site.asset().site(), "fan-" + i)))
          .toList();

  @BeforeEach
  void define() {
    type.define(
        "{'covariates': ['load'], 'silentAfter': '0s', 'signals': {'bearing': {'displayName':"
            + " 'Bearing', 'unit': 'K', 'limits': {'warningAbove': 90}}}}");
    for (int i = 0; i < MACHINES; i++) {
      fans.get(i)
          .define("{'machineType': '%s', 'tags': {'bearing': 'TT_%d'}}".formatted(name, i))
          .statusCode(201);
    }
  }

  @AfterEach
  void removeAll() {
    Stream.of(List.of(receiver), fans, List.of(type))
        .flatMap(List::stream)
        .forEach(made -> made.send("DELETE", "", ""));
  }

  /** The fans differ in how warm their bearings run. */
  private void upload(int fan, int from, int to) {
    Random random = new Random(fan);
    fans.get(fan)
        .upload(
            "time,TT_%d,current,load\n".formatted(fan)
                + IntStream.range(from, to)
                    .mapToObj(
                        t -> {
                          double load = 5 + Math.sin(t * Math.PI / 12);
                          return "%s,%s,%s,%s\n"
                              .formatted(
                                  hour(t),
                                  10 * fan + 8 * load + random.nextGaussian() / 10,
                                  2 * load + random.nextGaussian() / 30,
                                  load);
                        })
                    .collect(Collectors.joining()))
        .statusCode(200);
  }

  /** Uploads wait for more files, for longer than a test does. */
  private void reviewNow(int fan) {
    database.change(
        () -> reviewQueue.reviewBy(assets.get(fans.get(fan).asset()).key(), Instant.now()));
  }

  private void score(int fan, int hour, double off) {
    AssetId id = fans.get(fan).asset();
    boolean flagged = Math.abs(off) >= 4;
    assets.change(
        id,
        asset -> {
          scores.add(
              asset,
              new ScoredRow(
                  id.site(),
                  id.asset(),
                  hour(hour),
                  flagged ? 15 : 1,
                  10,
                  0.5,
                  flagged,
                  1,
                  null,
                  false,
                  Map.of("TT_" + fan, new ScoredRow.Sensor(50 + off, 50, 0, 0, 1, 1, 1.0, null))),
              signalCatalog.of(asset));
          return asset;
        });
  }

  private Alert alertOf(int fan) {
    AssetId id = fans.get(fan).asset();
    return new Alert(
        Alert.idOf(id, hour(301)),
        id.site(),
        id.asset(),
        Alert.ANOMALY,
        Alert.FIRING,
        null,
        hour(301),
        null,
        hour(301),
        15,
        10,
        0.5,
        1,
        List.of(new Alert.Sensor("TT_" + fan, "default", 1, 56, 50)),
        null);
  }

  private void report(Alert alert) {
    new Raised(new Calls(alert.assetId()), assets, alerts).store(alert);
  }

  private String page(String path) {
    return new Raised(site, assets, alerts).page(path);
  }

  private static List<String> told(Endpoint endpoint, int count) {
    return endpoint.awaitAtLeast(count).stream()
        .map(
            request ->
                request.json().path("type").asText()
                    + " "
                    + request.json().path("subject").asText())
        .toList();
  }

  /** One test, as it takes five trainings. */
  @Test
  void newMachinesBorrowAndAHeatWaveOnThemIsOneNotice() throws IOException {
    upload(1, 252, 300);
    fans.get(1)
        .get("")
        .body("reason", containsString("no machine of its type has a model to lend"));
    upload(0, 100, 300);
    fans.get(0).train("{}").statusCode(202);
    fans.get(0).awaitValue("", "lifecycle.intendedVersion", 1);
    fans.get(0).get("").body("borrowedFrom", equalTo(List.of()));
    upload(2, 280, 300);
    fans.get(2).get("").body("reason", containsString("it borrows a model from fan-0"));
    for (int fan = 1; fan < MACHINES; fan++) {
      upload(fan, 252, fan == 1 ? 253 : fan == 2 ? 280 : 300);
      reviewNow(fan);
      fans.get(fan).awaitValue("", "borrowedFrom", List.of("fan-0"));
    }
    fans.get(4)
        .get("/models/1")
        .body(
            "cause",
            equalTo("borrowed"),
            "sensors",
            equalTo(List.of("TT_4", "current")),
            "historyStart",
            equalTo(hour(252).toString()));
    fans.get(4).send("POST", "/backtests", "{}").statusCode(200).body("alerts", equalTo(List.of()));
    site.get("/assets").body("items.borrowed", equalTo(List.of(false, true, true, true, true)));
    assertThat(page(Addresses.pathOf(fans.get(4).asset())))
        .contains("its model is borrowed from fan-0");

    nameTheModes();
    try (Endpoint endpoint = new Endpoint(0)) {
      receiver.define(
          "{'type': 'webhook', 'url': '%s', 'routes': [{'sites': ['%s']}]}"
              .formatted(endpoint.url(), site.asset().site()));
      shareAHeatWave(endpoint);
    }
  }

  private void nameTheModes() {
    Calls fan = fans.get(0);
    fan.send("PATCH", "", "{'modes': {'names': {'light-load': 'Night'}}}").statusCode(200);
    fan.get("/modes")
        .body(
            "items[0].name",
            equalTo("Night"),
            "items[0].when",
            containsString("load is up to "),
            "awaitsTraining",
            equalTo(false));
    assertProblem(fan.send("PATCH", "", "{'modes': {'cuts': [4]}}"), 400, "modes.by");
    fan.send("PATCH", "", "{'modes': {'by': 'load', 'cuts': [4.5]}}").statusCode(200);
    assertThat(page(Addresses.pathOf(fan.asset()) + "/modes"))
        .contains("Night", "counts from the next training");
  }

  private void shareAHeatWave(Endpoint endpoint) {
    String here = site.asset().site();
    for (int fan = 0; fan < MACHINES; fan++) {
      score(fan, 300, 0);
      score(fan, 301, fan < 4 ? 6 : 3);
    }
    IntStream.range(0, 4).mapToObj(this::alertOf).forEach(this::report);

    site.awaitValue(
        "/shared-changes", "items.assets", List.of(List.of("fan-0", "fan-1", "fan-2", "fan-3")));
    assertThat(told(endpoint, 1)).containsExactly("io.m2ad.shared-change.firing " + here);
    assertThat(page("/alerts?site=" + here))
        .contains("Bearing is above expected on 5 of 5 running machines")
        .doesNotContain("alert-" + alertOf(1).id());
    fans.get(1)
        .get("/alerts")
        .body(
            "items[0].borrowedModel", equalTo(true), "items[0].sharedChange.machines", equalTo(5));
    fans.get(1)
        .get("/siblings")
        .body(
            "summary",
            equalTo(
                "Bearing is 6 K above expected here. On 4 running siblings, it is 6 K above"
                    + " expected at the median."))
        .body(
            "machines.signal",
            equalTo(List.of("TT_1", "TT_0", "TT_2", "TT_3", "TT_4")),
            "machines[4].fromExpected",
            equalTo(List.of(0f, 3f)));
    assertThat(page(Addresses.pathOf(fans.get(1).asset()) + "/siblings"))
        .contains("Distance from expected, in K");
    site.send("PUT", "/shared-changes/" + name + "/acknowledgement", "")
        .body("acknowledged", equalTo(true));

    // One machine goes much further than the others.
    for (int fan = MACHINES - 1; fan >= 0; fan--) {
      score(fan, 302, fan == 0 ? 30 : 6);
    }
    assertThat(told(endpoint, 2)).last().isEqualTo("io.m2ad.alert.firing " + fans.get(0).asset());

    IntStream.range(1, 4)
        .mapToObj(fan -> alertOf(fan).resolvedBy(Alert.RECOVERED, hour(302)))
        .forEach(this::report);
    assertThat(told(endpoint, 3)).last().isEqualTo("io.m2ad.shared-change.resolved " + here);
    report(alertOf(0).resolvedBy(Alert.RECOVERED, hour(302)));
    assertThat(told(endpoint, 4))
        .hasSize(4)
        .last()
        .isEqualTo("io.m2ad.alert.resolved " + fans.get(0).asset());
    site.get("/shared-changes").body("items", equalTo(List.of()));
  }
}
