package io.m2ad.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.cli.runtime.ApiClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** How far the control plane has got with an asset. Each answer is "no" while it gives none. */
record PlayedAsset(ApiClient api, String site, String name) {
  private static final List<String> UNDECIDED = List.of("queued", "running", "candidate");

  String path() {
    return "/sites/" + site + "/assets/" + name;
  }

  Optional<JsonNode> get(String below) {
    return api.get(path() + below);
  }

  /** Throws {@link UncheckedIOException} if its training has failed. */
  boolean isMonitored() {
    Optional<JsonNode> asset = get("");
    String state = asset.map(json -> json.path("state").asText()).orElse("");
    if (state.equals("training-failed")) {
      throw new UncheckedIOException(
          new IOException(
              name + " was not trained: " + asset.orElseThrow().path("reason").asText()));
    }
    return state.equals("monitoring");
  }

  boolean hasStored(int rows) {
    return is(asset -> asset.path("rows").asInt() >= rows);
  }

  /** Empty if there is no score yet. */
  String lastScored() {
    return get("").map(asset -> asset.path("lastScored").asText("")).orElse("");
  }

  boolean isScoredTo(Instant row) {
    return lastScored().equals(row.toString());
  }

  boolean hasScoreFrom(Instant row) {
    String last = lastScored();
    return !last.isEmpty() && !Instant.parse(last).isBefore(row);
  }

  /** An empty {@code state} takes all. */
  List<JsonNode> anomalies(String state) {
    return get("/alerts?kind=anomaly&state=" + state).stream()
        .flatMap(page -> page.path("items").valueStream())
        .toList();
  }

  /** Whether its rows so far are reviewed, and the job has any model that came of them. */
  boolean isSettled() {
    return is(asset -> asset.at("/lifecycle/upToDate").asBoolean())
        && Stream.of("/trainings", "/models")
            .allMatch(
                list ->
                    get(list)
                        .filter(
                            page -> Collections.disjoint(page.findValuesAsText("state"), UNDECIDED))
                        .isPresent())
        && is(asset -> asset.at("/lifecycle/intendedVersion").equals(asset.path("modelVersion")));
  }

  private boolean is(Predicate<JsonNode> condition) {
    return get("").filter(condition).isPresent();
  }
}
