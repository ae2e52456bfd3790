package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasSize;

import io.m2ad.broker.Ports;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.asset.StagedAssets;
import io.m2ad.control.history.Scores;
import io.m2ad.control.model.Shifts;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.notifications.Escalations;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.shift.Course;
import io.m2ad.lifecycle.shift.Finding;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.ModelPush;
import io.m2ad.protocol.Progress;
import io.m2ad.protocol.ReadAs;
import io.m2ad.protocol.ReadAsHistory;
import io.m2ad.protocol.ScoredRow;
import io.m2ad.protocol.WatchEntry;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.path.json.JsonPath;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A site is exported, and imported again. Its scores and alerts are stored as the job's are. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SiteArchiveTest {
  private static final String TYPE = "archived-pump";
  private static final int ROWS = 400;
  private static final int FAULT = 240;
  private static final int OPEN = 390;

  @Inject Assets assets;
  @Inject SignalCatalog signalCatalog;
  @Inject Scores scores;
  @Inject Alerts alerts;
  @Inject Shifts shifts;
  @Inject WatchLists watchLists;
  @Inject Database db;
  @Inject StagedAssets staged;
  @Inject Escalations escalations;
  @Inject Settings settings;
  @Inject BrokerLink broker;

  private final Calls pump = Calls.atNewSite();
  private final Calls copy = Calls.atNewSite();
  private final Calls receiver = Calls.API.below("/receivers/archives");
  private final Calls type = Calls.API.below("/machine-types/" + TYPE);

  /** Of the site, which is then deleted. */
  private final Map<String, byte[]> archives = new HashMap<>();

  private static Calls fanBeside(Calls other) {
    return new Calls(new AssetId(other.asset().site(), "fan"));
  }

  private static String rows(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            t ->
                "%s,%s,%s\n"
                    .formatted(
                        hour(t), Math.sin(t) + (t >= FAULT && t < FAULT + 8 ? 9 : 0), Math.cos(t)))
        .collect(Collectors.joining("", "time,x,y\n", ""));
  }

  private byte[] archive(String format) {
    if (archives.isEmpty()) {
      fillSite();
      awaitReviews();
      List.of("csv", "parquet")
          .forEach(each -> archives.put(each, Archives.export(pump.site(), "?format=" + each)));
      removeAll();
    }
    return requireNonNull(archives.get(format));
  }

  private void awaitReviews() {
    await()
        .atMost(Calls.PATIENCE)
        .until(
            () ->
                db.select(
                        "SELECT 1 FROM assets WHERE site = ? AND review_at < ?",
                        pump.asset().site(),
                        Instant.now().plusSeconds(10).toEpochMilli())
                    .mapTo(Integer.class)
                    .list()
                    .isEmpty());
  }

  private void fillSite() {
    pump.site().send("PUT", "", "{'retraining': {'policy': 'propose'}}").statusCode(200);
    pump.define("{'interval': '1h'}").statusCode(201);
    pump.upload(rows(0, 200)).statusCode(200);
    pump.train("{}").statusCode(202);
    pump.awaitValue("", "lifecycle.intendedVersion", 1);
    pump.send("POST", "/save-as-type", "{'machineType': '" + TYPE + "'}").statusCode(200);
    pump.upload(rows(200, ROWS)).statusCode(200);
    fanBeside(pump).define("{'interval': '1h'}").statusCode(201);
    fanBeside(pump)
        .upload(
            "time,speed,state\n%s,1.5,on\n%s,2.5,off\n%s,,on\n"
                .formatted(hour(0), hour(1), hour(2)))
        .statusCode(200);
    fanBeside(pump).post("/pause").statusCode(200);
    assets.change(
        pump.asset(),
        asset -> {
          SignalNames names = signalCatalog.of(asset);
          for (int t = 200; t < ROWS; t++) {
            scores.add(asset, scoreOf(t), names);
          }
          db.execute(
              "UPDATE assets SET profile = '{\"description\":\"Feed\"}' WHERE id = ?", asset.key());
          db.execute(
              "UPDATE sites SET time_zone = 'Europe/Berlin' WHERE name = ?", asset.id().site());
          return assets.noteStatus(asset, null, null, hour(ROWS - 1));
        });
    assets.change(pump.asset(), this::addRecords);
    Raised raised = new Raised(pump, assets, alerts);
    Calls fault =
        raised.callsOf(
            raised.store(
                raised.anomaly(hour(FAULT), 20, "x").resolvedBy(Alert.RECOVERED, hour(FAULT + 7))));
    fault
        .send(
            "PUT",
            "/feedback",
            "{'verdict': 'fault', 'component': 'Drive end', 'cause': '=No grease', 'action':"
                + " 'Greased'}")
        .statusCode(200);
    fault.send("POST", "/comments", "{'text': 'Hot,\\nand loud'}").statusCode(201);
    fault.awaitValue("", "similar != null", true);
    raised.callsOf(raised.anomaly(hour(OPEN), 20, "x")).awaitValue("", "similar?.size()", 1);
    pump.send(
            "POST",
            "/maintenance",
            "{'from': '%s', 'to': '%s', 'note': 'belt'}".formatted(hour(10), hour(14)))
        .statusCode(201);
    pump.uploadOrders("time,order,description\n%s,WO-1,Bearing\n".formatted(hour(FAULT + 9)))
        .statusCode(200);
    assets.change(
        pump.asset(),
        asset ->
            db.execute(
                "INSERT INTO raised_orders (alert_serial, state, number, idempotency_key,"
                    + " raised_by, raised_at, maintenance_id) SELECT serial, 'open', 'WO-2', 'k',"
                    + " 'admin', 1500, (SELECT id FROM maintenance WHERE asset_id = ?) FROM alerts"
                    + " WHERE asset_id = ? AND feedback = 'fault'",
                asset.key(),
                asset.key()));
  }

  /** What agents, the job and the life cycle leave over time. */
  private Asset addRecords(Asset asset) {
    Finding finding =
        new Finding(
            Course.SETTLING,
            hour(290),
            hour(290),
            null,
            List.of(new Finding.Moved("y", Course.SETTLING, 4.2, 1.3, false)));
    shifts.put(
        asset, new Shift(1, 1, hour(300), finding, hour(310), false, Feedback.FALSE_ALARM, null));
    watchLists.report(
        asset,
        1,
        List.of(new WatchEntry("y", "step", hour(290), hour(291), 4.2, 1, true)),
        watchLists.knownOf(List.of()));
    alerts.report(
        asset,
        new Trouble(Trouble.Type.STUCK_SENSOR, hour(20), List.of("y"), "y is stuck"),
        hour(22),
        Instant.now());
    db.execute(
        "INSERT INTO stuck VALUES (?, 'y', ?, ?)",
        asset.key(),
        hour(20).getEpochSecond(),
        hour(22).getEpochSecond());
    db.execute(
        "INSERT INTO read_as VALUES (?, ?)",
        asset.key(),
        Columns.toJson(Map.of("y", List.of(new ReadAsHistory.Period(hour(0), ReadAs.PLAIN)))));
    db.execute(
        "INSERT INTO sources (asset_id, name, reached, advanced_at) VALUES (?, 'gateway', ?, ?)",
        asset.key(),
        hour(ROWS - 1).getEpochSecond(),
        Instant.now().toEpochMilli());
    return asset;
  }

  private static ScoredRow scoreOf(int t) {
    if (t == 210) {
      return ScoredRow.ofQuiet(new AssetId("", ""), hour(t), 10, 1, "off", false);
    }
    boolean flagged = (t >= FAULT && t < FAULT + 8) || t >= OPEN;
    Map<String, ScoredRow.Sensor> sensors = new LinkedHashMap<>();
    sensors.put(
        "x",
        new ScoredRow.Sensor(
            Math.sin(t) + (flagged ? 9 : 0),
            Math.sin(t),
            flagged ? 9 : 0,
            0.25,
            2,
            0.75,
            1.0,
            null));
    sensors.put("y", new ScoredRow.Sensor(Math.cos(t), Math.cos(t), 0, 0, 1, 0.25, 1.0, null));
    return new ScoredRow(
        "",
        "",
        hour(t),
        flagged ? 20 : 1,
        10,
        0.5,
        flagged,
        1,
        null,
        false,
        sensors,
        "running",
        t == 211 ? List.of("y") : null);
  }

  @AfterEach
  void removeAll() {
    List.of(receiver, pump, fanBeside(pump), pump.site(), copy, fanBeside(copy), copy.site(), type)
        .forEach(made -> made.send("DELETE", "", ""));
  }

  private static void assertSucceeds(JsonPath run) {
    assertThat(run.getString("error")).isNull();
    assertThat(run.getList("assets")).containsExactly("fan", "pump");
  }

  private static Map<String, String> undated(byte[] archive) throws IOException {
    Map<String, String> files = Archives.files(archive);
    files.compute(
        "manifest.json", (name, text) -> requireNonNull(text).replaceFirst("\"exportedAt\".*", ""));
    return files;
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  void aSecondExportEqualsTheFirst(String format) throws IOException {
    assertSucceeds(Archives.load(pump.site(), "", archive(format)));
    awaitReviews();
    assertThat(undated(Archives.export(pump.site(), "?format=csv")))
        .isEqualTo(undated(archive("csv")));
    assertThat(undated(Archives.export(pump.site(), "?format=parquet")))
        .isEqualTo(undated(archive("parquet")));
  }

  @Test
  void underAnotherNameItsAssetsGoOnAndNobodyIsNotified() throws Exception {
    byte[] archive = archive("csv");
    int port = Ports.freeOnLoopback();
    try (Endpoint endpoint = new Endpoint(port);
        Peer job = new Peer(settings, broker, copy.asset())) {
      receiver
          .send(
              "PUT",
              "",
              "{'type': 'webhook', 'url': 'http://127.0.0.1:%d/', 'topics': ['alerts'], 'escalateAfter': '1m', 'routes': [{'sites': ['%s']}]}"
                  .formatted(port, copy.asset().site()))
          .statusCode(201);
      Archives.post(copy.site(), "?more=true", Arrays.copyOf(archive, 1000))
          .statusCode(202)
          .body("state", equalTo("receiving"));
      int id = copy.site().get("/imports").extract().path("items[0].id");
      byte[] rest = Arrays.copyOfRange(archive, 1000, archive.length);
      assertProblem(
          Archives.post(copy.site(), "/" + id + "/parts?offset=999", rest),
          409,
          "1000 bytes have arrived");
      Archives.post(copy.site(), "/" + id + "/parts?offset=1000", rest).statusCode(202);
      assertSucceeds(Archives.ended(copy.site(), id));

      String open = Alert.idOf(copy.asset(), hour(OPEN));
      job.awaitLatest(
          Channel.CONFIG,
          AssetConfig.class,
          config -> config.model() != null && config.model().version() == 1);
      job.send(
          Channel.STATUS,
          "{\"site\": \"%s\", \"asset\": \"pump\"}".formatted(copy.asset().site()).getBytes(UTF_8));
      ModelPush push = job.take(Channel.MODEL, ModelPush.class);
      assertThat(new String(push.file(), StandardCharsets.ISO_8859_1))
          .isEqualTo(Archives.files(archive).get("assets/pump/models/1.m2ad"));
      Progress progress = requireNonNull(push.progress());
      assertThat(progress.lastScored()).isEqualTo(hour(ROWS - 1));
      assertThat(progress.openAlert())
          .extracting(Alert::id, Alert::site)
          .containsExactly(open, copy.asset().site());

      copy.get("").body("machineType", equalTo(TYPE)).body("lifecycle.policy", equalTo("propose"));
      copy.get("/alerts/" + open)
          .body("state", equalTo("firing"))
          .body("similar[0].cause", equalTo("=No grease"));
      Calls fault = copy.below("/alerts/" + Alert.idOf(copy.asset(), hour(FAULT)));
      fault.get("").body("feedback", equalTo("fault")).body("workOrder", equalTo("WO-2"));
      fault.get("/comments").body("items[0].text", equalTo("Hot,\nand loud"));
      copy.get("/work-orders").body("items", hasSize(1));
      int training = copy.get("/models/1").extract().path("training");
      copy.get("/trainings").body("items[0].id", equalTo(training));
      assertThat(assets.get(fanBeside(copy).asset()).paused()).isTrue();
      assertThat(
              new Raised(copy, assets, alerts).page("/sites/" + copy.asset().site() + "/archive"))
          .contains("Assets imported: 2", "Download");

      escalations.escalateDue(Instant.now().plus(Duration.ofDays(1)));
      copy.train("{}").statusCode(202);
      copy.awaitValue("/trainings", "items[1].state", "succeeded");
      copy.get("/trainings")
          .body("items[1].leftOut.fault", greaterThanOrEqualTo(8))
          .body("items[1].leftOut.maintenance", equalTo(4));

      // A new alert is told, so the old ones would have been by now.
      Alert fresh =
          new Raised(fanBeside(copy), assets, alerts)
              .anomaly(Instant.now().truncatedTo(ChronoUnit.HOURS), 20, "speed");
      await()
          .atMost(Calls.PATIENCE)
          .until(
              () ->
                  endpoint.requests.stream()
                      .anyMatch(request -> request.body().contains(fresh.id())));
      assertThat(endpoint.requests).allMatch(request -> request.body().contains(fresh.id()));
    }
  }

  private record Damage(String file, UnaryOperator<String> edit, String error) {}

  @Test
  void aWrongArchiveIsRefusedWithItsPlaceAndChangesNothing() throws IOException {
    byte[] archive = archive("csv");
    String rows = "assets/pump/rows.csv";
    String model = "assets/pump/models/1.m2ad";
    for (Damage damage :
        List.of(
            new Damage(
                "manifest.json",
                text -> text.replace("\"version\" : 1", "\"version\" : 2"),
                "manifest.json: version: the archive has version 2"),
            new Damage("comments.csv", text -> "", "the archive has no file comments.csv"),
            new Damage(
                "assets.csv",
                text -> text.replace("\nfan,", "\n../fan,"),
                "assets.csv, line 2, column \"asset\": invalid asset name"),
            new Damage(
                "comments.csv",
                text -> text.replace("pump,2,", "pump,7,"),
                "comments.csv, line 2: it refers to number 7 of the table alerts"),
            new Damage(
                "alerts.csv",
                text -> text.replace("\"\"topSensors\"\"", "\"\"sensors\"\""),
                "alerts.csv, line 2, column \"message\": the JSON has a wrong or unknown field"
                    + " \"sensors\""),
            new Damage(
                "models.csv",
                text -> text.replaceFirst("\"\"detector\"\":[^,]*,", ""),
                "models.csv, line 2, column \"summary\": the JSON lacks \"detector\""),
            new Damage(
                "activations.csv",
                text -> text + text.substring(text.indexOf('\n') + 1),
                "activations.csv: it has 2 lines, and manifest.json says 1"),
            new Damage(
                "reviews.csv",
                text -> text.replace("\nfan,", "\npump,"),
                "reviews.csv, line 3: it repeats an earlier line"),
            new Damage(
                model,
                text -> text.substring(0, text.length() - 1),
                model + ": the model file is damaged or cut short"),
            new Damage(
                rows,
                text -> text.replace(",y,1.0,", ",y,one,"),
                rows + ", line 3, column \"value\": \"one\" is not a number"),
            new Damage(
                rows,
                text -> text.replace("03-02T00:00", "03-01T00:00"),
                rows + ", line 50, column \"time\": 2026-03-01T00:00:00Z comes after"),
            new Damage(
                "assets/pump/scores.csv",
                text -> text.replace(",10.0,0.5,true,", ",,0.5,true,"),
                "column \"threshold\": it is empty"))) {
      assertRefused(Archives.edited(archive, damage.file, damage.edit), damage.error);
    }
    assertRefused(Arrays.copyOf(archive, archive.length - 30), "is cut short");
    assertRefused(
        Archives.edited(
            archive("parquet"), "assets/pump/rows.parquet", text -> text.substring(0, 500)),
        "assets/pump/rows.parquet: the table: it is a Parquet file that is damaged");
    assertProblem(
        Archives.post(copy.site(), "", "time,x".getBytes(UTF_8)), 400, "not a zip archive");
  }

  private List<Integer> counts() {
    return Stream.of("sites", "assets", "machine_types", "models", "site_import_parts")
        .map(table -> db.select("SELECT COUNT(*) FROM " + table).mapTo(Integer.class).one())
        .toList();
  }

  private void assertRefused(byte[] archive, String error) {
    List<Integer> before = counts();
    assertThat(Archives.load(copy.site(), "", archive).getString("error")).contains(error);
    assertThat(counts()).isEqualTo(before);
  }

  @Test
  void itOverwritesNoAssetAndNoType() {
    byte[] archive = archive("csv");
    copy.define("{'interval': '10m'}").statusCode(201);
    assertRefused(archive, "has pump already");
    copy.send("DELETE", "", "").statusCode(204);
    type.define("{'interval': '10m'}").statusCode(201);
    assertRefused(archive, "a machine type " + TYPE + " with other settings");
    JsonPath run = Archives.load(copy.site(), "?keepTypes=true", archive);
    assertSucceeds(run);
    assertThat(run.getString("notes")).contains("keeps this server's settings");
    type.get("").body("interval", equalTo("PT10M"));
    copy.get("").body("interval", equalTo("PT1H"));
  }

  @Test
  void whatAStoppedServerHasLeftIsUndone() {
    List<Integer> before = counts();
    String site = copy.asset().site();
    int id = Archives.post(copy.site(), "?more=true", "PK".getBytes(UTF_8)).extract().path("id");
    Asset left =
        db.write(
            () -> staged.stage(id, new StoredLine().put("name", "pump").put("definition", "{}")));
    assets.change(
        left.id(),
        asset -> {
          scores.add(asset, scoreOf(0), signalCatalog.of(asset));
          return db.execute("UPDATE site_imports SET state = 'running' WHERE site = ?", site);
        });
    copy.get("").statusCode(404);
    db.wake("importer");
    assertThat(Archives.ended(copy.site(), id).getString("error")).contains("the server stopped");
    assertThat(counts()).isEqualTo(before);
  }

  @Test
  void aLoginOfOneSiteReachesNoOther() {
    byte[] archive = archive("csv");
    int id = Archives.post(pump.site(), "?more=true", archive).extract().path("id");
    String token = Calls.token("admin", "'" + copy.asset().site() + "'");
    Calls other = pump.site().with(token);
    other.get("/archive").statusCode(403);
    other.get("/imports/" + id).statusCode(403);
    pump.with(token).get("/sensor-scores.csv").statusCode(403);
    Archives.post(other, "", archive).statusCode(403);
    Calls own = copy.site().with(token);
    own.get("/imports/" + id).statusCode(404);
    own.send("DELETE", "/imports/" + id, "").statusCode(404);
    Archives.post(own, "/" + id + "/parts?offset=" + archive.length, archive).statusCode(404);
    assertSucceeds(Archives.load(own, "", archive));
    pump.site().get("").statusCode(404);
    pump.site().send("DELETE", "/imports/" + id, "").statusCode(200);
    assertThat(Archives.ended(pump.site(), id).getString("error")).isEqualTo("it was cancelled");
  }

  @Test
  void aSpanLimitsTheRowsAndScoresAndOneAssetsScoresComeAlone() throws IOException {
    assertSucceeds(Archives.load(copy.site(), "", archive("csv")));
    String span = "?from=%s&to=%s".formatted(hour(FAULT), hour(FAULT + 1));
    Map<String, String> files = Archives.files(Archives.export(copy.site(), span));
    assertThat(files.get("assets/pump/rows.csv")).hasLineCount(3);
    assertThat(copy.get("/sensor-scores.csv" + span).statusCode(200).extract().asString())
        .isEqualTo(files.get("assets/pump/scores.csv"))
        .hasLineCount(3)
        .startsWith("time,sensor,observed,expected,share,")
        .contains(
            "\n2026-03-11T00:00:00.000Z,x,%s,%s,0.75,"
                .formatted(Math.sin(FAULT) + 9, Math.sin(FAULT)));
    assertThat(copy.get("/sensor-scores.parquet" + span).statusCode(200).extract().asByteArray())
        .asString(StandardCharsets.ISO_8859_1)
        .isEqualTo(
            Archives.files(Archives.export(copy.site(), span + "&format=parquet"))
                .get("assets/pump/scores.parquet"));
    // The site's days begin an hour before those of UTC.
    assertThat(
            Archives.files(Archives.export(copy.site(), "?from=2026-03-02"))
                .get("assets/pump/rows.csv"))
        .startsWith("time,signal,value,text\n2026-03-01T23:00:00.000Z,x,");
    assertProblem(copy.site().get("/archive?format=xlsx"), 400, "format");
  }
}
