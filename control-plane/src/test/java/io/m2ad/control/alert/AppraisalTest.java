package io.m2ad.control.alert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.control.alert.Findings.Since;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.diagnosis.Diagnosis;
import io.m2ad.lifecycle.diagnosis.Diagnosis.Sign;
import io.m2ad.lifecycle.diagnosis.ErrorTrend;
import io.m2ad.lifecycle.diagnosis.ErrorTrend.Way;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.Observation;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppraisalTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final Instant NOW = START.plus(Duration.ofDays(9));
  private static final Labels NAMED = labels("medium", "");

  private static Labels labels(String criticality, String limits) {
    String json =
        "{'criticality': '%s', 'signals': {'TT': {'displayName': 'Bearing', 'unit': '°C', 'limits': {%s}}}}"
            .formatted(criticality, limits);
    return new Labels(
        AssetDefinition.from(
            Fields.parse(new ObjectMapper(), json.replace('\'', '"').getBytes(UTF_8))),
        Map.of());
  }

  /** With no mode, it is of a model of 0.1.0. */
  private static Alert alert(String mode) {
    List<Alert.Sensor> top = List.of(new Alert.Sensor("TT", "default", 1, 69, 60));
    return new Alert(
        "id",
        "s",
        "a",
        Alert.ANOMALY,
        Alert.FIRING,
        null,
        START,
        null,
        START,
        15,
        10,
        0,
        1,
        top,
        null,
        mode == null ? null : new Alert.Onset(top, mode, null));
  }

  private static Findings found(
      double observed, double band, double level, Way way, Since since, Sign sign) {
    return new Findings(
        NOW,
        new Findings.Latest(
            new Observation(NOW, Map.of("TT", new Observation.Reading(observed, 60, band, 1))),
            since,
            true,
            level,
            way == null ? null : new ErrorTrend(way, START, true),
            new Diagnosis(sign, ""),
            new Observation.Reading(observed, 60, band, 1)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          67.23 | 1 | RISING  | NOTHING | GRADUAL | is 7.2 °C above expected at this load, and has risen for 9 days.
          55    | 1 | FALLING | NOTHING | GRADUAL | is 5 °C below expected at this load, and has fallen for 9 days.
          63    | 1 | FALLING | NOTHING | GRADUAL | is 3 °C above expected at this load, and has been coming back for 9 days.
          63    | 1 | STEADY  | NOTHING | NONE    | is 3 °C above expected at this load, and has stayed there for 9 days.
          63    | 1 | RISING  | NOTHING | STUCK   | is 3 °C above expected at this load.
          63    | 1 | RISING  | REST    | GRADUAL | was 3 °C above expected when the machine last ran, and had risen for 9 days.
          63    | 1 |         | SILENCE | NONE    | was 3 °C above expected when it was last read.
          60.5  | 1 |         | NOTHING | NONE    | is within its normal band; at the alert's worst it was 9 °C above expected.
          60.5  | 0 |         | NOTHING | NONE    | was 9 °C above expected at its worst.
          """)
  void theSentenceSaysWhatTheNewestRowsShow(
      double observed, double band, Way way, Since since, Sign sign, String rest) {
    assertThat(
            Appraisal.of(
                    alert("heavy-load"), NAMED, found(observed, band, 2, way, since, sign), null)
                .sentence())
        .isEqualTo("Bearing " + rest);
  }

  @Test
  void anEndedAlertNamesItsFurthestReadingIfItsPeakCameAfterThat() {
    Alert ended = alert(null).resolvedAt(NOW);
    assertThat(
            Appraisal.of(ended, NAMED, found(90, 1, 3, null, Since.NOTHING, Sign.NONE), null)
                .sentence())
        .endsWith("30 °C above expected at its worst.");
  }

  @Test
  void withNoRowsItSaysWhatTheAlertHolds() {
    assertThat(Appraisal.of(alert(null)).sentence())
        .isEqualTo("TT is 9 above expected (69 against 60).");
    assertThat(Appraisal.of(alert("stopped"), NAMED, new Findings(NOW, null), null).sentence())
        .isEqualTo("Bearing was 9 °C above expected at its worst, while the machine was stopped.");
    assertThat(Appraisal.of(alert("light-load").resolvedAt(NOW), NAMED, null, null).sentence())
        .isEqualTo("Bearing was 9 °C above expected at its worst.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1.5 |         | medium | ""                   | LOW
          2   | FALLING | medium | ""                   | MEDIUM
          2   | RISING  | medium | ""                   | HIGH
          4   | RISING  | medium | ""                   | URGENT
          4   | RISING  | low    | ""                   | HIGH
          1.5 |         | high   | ""                   | MEDIUM
          1.5 |         | low    | "'warningAbove': 65" | MEDIUM
          1.5 |         | medium | "'warningAbove': 66" | LOW
          1.5 |         | low    | "'tripBelow': 65"    | URGENT
          """)
  void thePriorityComesFromSizeTrendCriticalityAndLimits(
      double level, Way way, String criticality, String limits, Priority priority) {
    assertThat(
            Appraisal.of(
                    alert("running"),
                    labels(criticality, limits),
                    found(65, 1, level, way, Since.NOTHING, Sign.NONE),
                    null)
                .priority())
        .isEqualTo(priority);
  }

  @Test
  void aStoppedMachineIsUnderItsLowerLimitsByRight() {
    assertThat(
            Appraisal.of(alert("stopped"), labels("medium", "'tripBelow': 70"), null, null)
                .priority())
        .isEqualTo(Priority.LOW);
  }

  @Test
  void aPriorityFallsWithTheScoreAndAResolvedAlertKeepsItsHighest() {
    Alert alert = alert("running");
    Appraisal worst =
        Appraisal.of(alert, NAMED, found(69, 1, 5, null, Since.NOTHING, Sign.GRADUAL), null);
    Appraisal eased =
        Appraisal.of(alert, NAMED, found(60, 1, 0.5, null, Since.NOTHING, Sign.GRADUAL), worst);
    Appraisal ended = Appraisal.of(alert.resolvedAt(NOW), NAMED, null, eased);

    assertThat(List.of(eased.priority(), eased.highestPriority(), ended.priority()))
        .containsExactly(Priority.LOW, Priority.HIGH, Priority.HIGH);
    assertThat(ended.diagnosis().source()).isEqualTo("machine");
  }

  @Test
  void troubleWithDataIsRatedByWhatItHides() {
    AssetId pump = new AssetId("s", "a");
    Appraisal stuck =
        Appraisal.of(
            Alert.of(
                pump,
                new Alert.DataProblem("stuck-sensor", List.of("TT"), "TT is stuck"),
                START,
                1),
            NAMED,
            null,
            null);
    Appraisal silent =
        Appraisal.of(
            Alert.of(pump, new Alert.DataProblem("silent-asset", List.of(), "no rows"), START, 1));

    assertThat(List.of(stuck.sentence(), silent.sentence()))
        .containsExactly("Bearing: TT is stuck.", "No rows.");
    assertThat(List.of(stuck.priority(), silent.priority()))
        .containsExactly(Priority.LOW, Priority.MEDIUM);
    assertThat(stuck.diagnosis().sign()).isEqualTo("stuck");
    assertThat(silent.diagnosis()).isNull();
  }
}
