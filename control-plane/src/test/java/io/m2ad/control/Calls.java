package io.m2ad.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;

import io.m2ad.protocol.AssetId;
import io.restassured.RestAssured;
import io.restassured.response.ValidatableResponse;
import io.restassured.specification.RequestSpecification;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Calls the API for one asset, with the token. JSON is written with single quotes. */
record Calls(AssetId asset, String base) {
  static final Duration PATIENCE = Duration.ofMinutes(2);

  Calls(AssetId asset) {
    this(asset, "/api/v1/sites/" + asset.site() + "/assets/" + asset.asset());
  }

  /** The same calls, below the asset's site. */
  Calls site() {
    return new Calls(asset, "/api/v1/sites/" + asset.site());
  }

  static void assertProblem(ValidatableResponse response, int status, String detail) {
    response
        .statusCode(status)
        .contentType("application/problem+json")
        .body("status", equalTo(status))
        .body("detail", containsString(detail));
  }

  static Calls of(String name) {
    return new Calls(new AssetId("plant", name));
  }

  static Instant hour(int index) {
    return Instant.parse("2026-03-01T00:00:00Z").plusSeconds(3600L * index);
  }

  static String csv(int rows) {
    return "time,x\n"
        + IntStream.range(0, rows)
            .mapToObj(t -> hour(t) + "," + Math.sin(t) + "\n")
            .collect(Collectors.joining());
  }

  RequestSpecification request() {
    return RestAssured.given()
        .header("Authorization", "Bearer " + Surroundings.TOKEN)
        .basePath(base);
  }

  ValidatableResponse get(String rest) {
    return request().get(rest).then();
  }

  ValidatableResponse send(String method, String rest, String json) {
    return request()
        .contentType("application/json")
        .body(json.replace('\'', '"'))
        .request(method, rest)
        .then();
  }

  ValidatableResponse define(String json) {
    return send("PUT", "", json);
  }

  ValidatableResponse train(String json) {
    return send("POST", "/trainings", json);
  }

  ValidatableResponse uploadOrders(String csv) {
    return request().contentType("text/csv").body(csv.getBytes(UTF_8)).post("/work-orders").then();
  }

  ValidatableResponse post(String rest) {
    return request().post(rest).then();
  }

  ValidatableResponse upload(String csv) {
    return request().contentType("text/csv").body(csv.getBytes(UTF_8)).post("/history").then();
  }

  void awaitValue(String rest, String path, Object value) {
    await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .untilAsserted(() -> assertThat(get(rest).extract().<Object>path(path)).isEqualTo(value));
  }
}
