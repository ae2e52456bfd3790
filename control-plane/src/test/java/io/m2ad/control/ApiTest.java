package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;

import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.RestAssured;
import io.restassured.response.ValidatableResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class ApiTest {

  @Test
  void healthNeedsNoToken() {
    await()
        .atMost(Calls.PATIENCE)
        .pollInSameThread()
        .untilAsserted(() -> RestAssured.get("/q/health").then().statusCode(200));
  }

  @Test
  void anAssetIsDefinedReadAndSentBack() {
    Calls pump = Calls.of("defined");
    assertProblem(pump.get(""), 404, "no asset plant/defined");
    pump.define("{'interval': 'PT5M', 'covariates': ['load']}")
        .statusCode(201)
        .body("state", equalTo("waiting-for-rows"))
        .body("reason", containsString("0 of the 336 rows"));
    pump.define(pump.get("").extract().asString())
        .statusCode(200)
        .body("interval", equalTo("PT5M"))
        .body("covariates", contains("load"));
  }

  @Test
  void badRequestsGetProblemsThatNameTheCause() {
    Calls pump = Calls.of("bad");
    pump.define("{}").statusCode(201);
    assertProblem(pump.define("{'interval': 'soon'}"), 400, "interval: \"soon\"");
    assertProblem(pump.define("{'interval'"), 400, "not valid JSON");
    assertProblem(pump.define("{'sources': ['a b']}"), 400, "invalid source name");
    assertProblem(Calls.of("_x").define("{}"), 400, "invalid asset name");
    assertProblem(pump.get("/scores?limit=1001"), 400, "limit");
    assertProblem(pump.get("/alerts?cursor=x"), 400, "cursor");
    assertProblem(pump.get("/nothing"), 404, "no route");
    assertProblem(pump.get("/models/3/file"), 404, "no model 3");
    assertProblem(pump.train("{}"), 409, "0 are stored");
    assertProblem(pump.train("{'epochs': 3}"), 400, "epochs: no such field");
    assertProblem(
        pump.request().contentType("application/json").body("{}").post("/history").then(),
        415,
        "text/csv");
    assertProblem(pump.upload(""), 400, "empty");
    assertProblem(pump.upload(Calls.csv(3) + "2099-01-01,1\n"), 400, "future");
    assertProblem(
        pump.upload(Calls.csv(3) + Calls.hour(3) + ",oops\n"), 400, "line 5, column \"x\"");
    pump.get("/history").body("items", hasSize(0));
  }

  @Test
  void anImportIsStoredAsMediansOnceAndReadInPages() {
    Calls pump = Calls.of("imported");
    pump.define("{}");
    pump.upload(Calls.csv(5)).statusCode(200).body("stored", equalTo(5));
    pump.upload(
            "time,x,y\n"
                + Calls.hour(0)
                + ",0,\n"
                + Calls.hour(1)
                + ",7,\n2026-03-01 02:10,,1\n2026-03-01 02:20,,2\n")
        .body("stored", equalTo(1))
        .body("unchanged", equalTo(1))
        .body("refused", equalTo(1))
        .body("firstRefusal", containsString("another value of \"x\""));
    String next =
        pump.get("/history?limit=3")
            .body("items", hasSize(3))
            .body("items[2].values.y", equalTo(1.5f))
            .body("items[2].values.size()", equalTo(2))
            .extract()
            .path("next");
    pump.get("/history?limit=2&cursor=" + next)
        .body("items.time", contains(Calls.hour(3).toString(), Calls.hour(4).toString()))
        .body("next", equalTo(null));
    assertProblem(pump.define("{'interval': '1d'}"), 409, "PT1H");
    pump.define("{'interval': '30m'}").statusCode(200);
  }

  @Test
  void anExportIsImportedAndInspected() throws IOException {
    Calls pump = Calls.of("exported");
    pump.define("{}");
    pump.get("/history/inspection")
        .body("rows", equalTo(0))
        .body("training.verdict", equalTo("too-few"));
    pump.upload(Calls.csv(5));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(
          "Tag;Zeit;Wert;Quality\nX;01/03/2026 08:00;1,5;Good\nX;01/03/2026 09:00;0;Bad\n"
              .getBytes(UTF_8));
    }
    Function<String, ValidatableResponse> upload =
        query ->
            pump.request()
                .contentType("application/gzip")
                .body(packed.toByteArray())
                .post("/history" + query)
                .then();
    assertProblem(upload.apply(""), 400, "give ?dateOrder=day-first");
    assertProblem(upload.apply("?skipBad=perhaps"), 400, "skipBad: expected true or false");
    upload
        .apply("?dateOrder=day-first")
        .body("stored", equalTo(2))
        .body("notes[0].what", containsString("quality"))
        .body("notes[0].count", equalTo(1));
    pump.get("/history/inspection")
        .body("signals.signal", contains("x"))
        .body("signals[0].coverage", equalTo(0.6f))
        .body("signals[0].gaps.longest", equalTo(3))
        .body("training.canTrain", equalTo(false));
    pump.get("/history/inspection?to=" + Calls.hour(2)).body("rows", equalTo(2));
  }

  @Test
  void aFailedTrainingSaysWhy() {
    Calls pump = Calls.of("failing");
    pump.define("{'covariates': ['x']}");
    pump.upload(Calls.csv(200));
    pump.train("{}").statusCode(202);
    pump.awaitValue("", "state", "training-failed");
    pump.get("").body("reason", containsString("no signal is left to score"));
  }

  @Test
  void theQueueIsBoundedAndTheSameRequestIsNotQueuedTwice() {
    Calls pump = Calls.of("eager");
    pump.define("{}");
    pump.upload(Calls.csv(150));
    int first = pump.train("{}").statusCode(202).extract().path("id");
    pump.train("").statusCode(202).body("id", equalTo(first));
    ValidatableResponse refusal =
        IntStream.range(2, 20)
            .mapToObj(seed -> pump.train("{'seed': " + seed + "}"))
            .filter(response -> response.extract().statusCode() != 202)
            .findFirst()
            .orElseThrow();
    assertProblem(refusal, 429, "limit");
    pump.awaitValue("/trainings", "items.every { it.state == 'succeeded' }", true);
    pump.get("/models").body("items[1].seed", equalTo(2));
  }
}
