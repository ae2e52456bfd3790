package io.m2ad.control.workflow.notifications;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.protocol.Alert;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WordingTest {
  private static final List<Alert.Sensor> WORST =
      List.of(new Alert.Sensor("bearing", "default", 1, 3, 2));

  private static List<String> details(Alert.Onset onset) {
    return Wording.details(
        AppraisedAlert.of(
            new Alert(
                "id",
                "s",
                "a",
                Alert.ANOMALY,
                Alert.FIRING,
                null,
                Instant.EPOCH,
                null,
                Instant.EPOCH,
                20,
                10,
                0.5,
                1,
                WORST,
                null,
                onset),
            null));
  }

  @Test
  void anAlertThatHasGrownSaysWhatWasKnownWhenItFired() {
    assertThat(
            details(
                new Alert.Onset(
                    List.of(new Alert.Sensor("oil", "default", 1, 2.2, 2)),
                    "light-load",
                    List.of("air"))))
        .containsSubsequence(
            "bearing: 3, expected 2 (100 % of the score)",
            "Those are the readings at its worst. When it fired: oil 10 % above expected.",
            "The machine was running at light load when it fired.",
            "Conditions not seen before: air.");
  }

  @Test
  void oneThatHasJustFiredNamesItsSensorsOnce() {
    assertThat(details(new Alert.Onset(WORST, null, null)))
        .filteredOn(line -> line.contains("bearing"))
        .hasSize(1);
  }
}
