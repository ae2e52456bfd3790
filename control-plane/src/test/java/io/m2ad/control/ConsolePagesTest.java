package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;

import io.m2ad.protocol.AssetId;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.ValidatableResponse;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What the console's pages say, as far as that needs no browser. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class ConsolePagesTest {
  private final Calls pump = Calls.atNewSite();
  private final String site = pump.asset().site();

  private static ValidatableResponse page(String path, String token) {
    return new Calls(new AssetId("", ""), "", token).request().accept("text/html").get(path).then();
  }

  private static String page(String path) {
    return page(path, Surroundings.TOKEN).statusCode(200).extract().asString();
  }

  private Calls named(String asset) {
    return new Calls(new AssetId(site, asset));
  }

  private List<String> fleetBy(String order) {
    return Pattern.compile("id=\"asset:[^/]+/([^\"]+)")
        .matcher(page("/?site=" + site + "&sort=" + order))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  @Test
  void theFleetSortsByAColumnAndWhatHasNoValueComesLast() {
    named("fan-10").postFile("/history", Calls.csv(2), "interval", "1h");
    named("Fan-9").postFile("/history", Calls.csv(5), "interval", "1h");
    named("belt").define("{}");
    assertThat(fleetBy("asset")).containsExactly("belt", "Fan-9", "fan-10");
    assertThat(fleetBy("-asset")).containsExactly("fan-10", "Fan-9", "belt");
    assertThat(fleetBy("row")).containsExactly("fan-10", "Fan-9", "belt");
    assertThat(fleetBy("-row")).containsExactly("Fan-9", "fan-10", "belt");
    assertThat(fleetBy("health")).hasSize(3);
  }

  @Test
  void aPageOfAnotherSiteSaysWhyItIsClosed() {
    for (String path :
        List.of(
            "/alerts?site=hall",
            "/?site=hall",
            "/sites/hall",
            "/sites/hall/assets/pump/settings")) {
      page(path, Calls.token("viewer", "'yard'"))
          .statusCode(403)
          .body(
              containsString("You have no access"),
              containsString("limited to the sites yard"),
              containsString("ask an admin"));
    }
  }

  @Test
  void noPageIsKeptForTheBackButton() {
    page("/", Surroundings.TOKEN).header("Cache-Control", "no-store");
  }

  @Test
  void theAuditLogIsSearchedByTextResultAndTime() {
    pump.define("{'description': '100%_Sure'}");
    pump.define("{'interval': 'soon'}").statusCode(400);
    Calls.API.get("/audit?q=" + site).body("items.status", contains(201, 400));
    Calls.API.get("/audit?refused=true&q=" + site).body("items.status", contains(400));
    Calls.API.get("/audit?to=2020-01-01&q=" + site).body("items.size()", equalTo(0));
    Calls.API
        .request()
        .queryParam("q", "0%_s")
        .get("/audit")
        .then()
        .body("items.path", contains(pump.base()));
    assertThat(page("/admin/audit?q=" + site))
        .contains(site + "/pump", "Refused: the input was wrong", "description set to 100%_Sure");
  }

  @Test
  void aRollBackPassesOverAModelThatWasDiscarded() {
    pump.postFile("/history", Calls.csv(200), "interval", "1h");
    for (int version = 1; version <= 3; version++) {
      pump.train("{'seed': %d}".formatted(version));
      pump.awaitValue("/models/" + version, "state?.matches('in-use|proposed|rejected')", true);
      pump.post("/models/%d/pin".formatted(version)).statusCode(200);
      if (version == 2) {
        pump.post("/models/rollback").body("version", equalTo(1));
      }
    }
    assertThat(page("/sites/%s/assets/pump/models".formatted(site)))
        .contains("Roll back to model 1", "Model 3 stays in use, until a new training");
    pump.post("/models/rollback").body("version", equalTo(1));
    pump.post("/models/rollback").statusCode(409);
  }
}
