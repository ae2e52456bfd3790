package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A score is written to the same bytes as Jackson would write. */
class ScoredRowJsonTest {
  private static final Instant TIME = Instant.parse("2026-03-01T10:00:00Z");

  private static void assertAsJackson(ScoredRow row) {
    assertThat(new String(Json.encode(row), UTF_8))
        .isEqualTo(new String(Json.encodeAny(row), UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flow", "", "a\"b\\c", "Öl °C", "tab\t\u007f", "\ud83d\udd27", "{"})
  void everyFieldIsWritten(String name) {
    Map<String, ScoredRow.Sensor> sensors = new LinkedHashMap<>();
    sensors.put(
        name, new ScoredRow.Sensor(1.5, 2, -3, 4, 5, 6, 7.0, Map.of(name, 8.0, "estimate", 9.0)));
    sensors.put("plain", new ScoredRow.Sensor(1, 2, 3, 4, 5, 6));
    sensors.put("none", new ScoredRow.Sensor(1, 2, 3, 4, 5, 6, null, Map.of()));
    assertAsJackson(
        new ScoredRow(
            "site",
            name,
            TIME.plusMillis(5),
            1,
            2,
            3,
            true,
            4,
            null,
            false,
            sensors,
            "running",
            List.of(name, "load")));
  }

  @Test
  void aQuietRowHasNoSensors() {
    assertAsJackson(ScoredRow.ofQuiet(new AssetId("site", "pump"), TIME, 15.5, 1, "off", true));
  }

  @Test
  void numbersHaveTheSameDigits() {
    Random random = new Random(1);
    DoubleStream edges =
        DoubleStream.of(
                0,
                1e-3,
                1e7,
                9_999_999.9999999,
                0.1 + 0.2,
                Double.MIN_VALUE,
                Double.NaN,
                Double.POSITIVE_INFINITY)
            .flatMap(edge -> DoubleStream.of(edge, Math.nextUp(edge), Math.nextDown(edge)));
    DoubleStream rounded =
        DoubleStream.generate(
                () ->
                    Math.floor(Math.pow(10, random.nextDouble(17)))
                        / Math.pow(10, random.nextInt(12)))
            .limit(20_000);
    DoubleStream.concat(edges, rounded)
        .flatMap(value -> DoubleStream.of(value, -value))
        .forEach(
            value ->
                assertThat(new JsonBytes(0).number(value).toBytes())
                    .isEqualTo(Json.encodeAny(value)));
  }
}
