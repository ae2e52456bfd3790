package io.m2ad.core.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesTest {
  private static Row reading(long second, double value, String mode) {
    return new Row(Instant.ofEpochSecond(second), Map.of("x", value), Map.of("mode", mode));
  }

  @Test
  void readingsInAnyOrderBecomeMediansAndModesAtTheIntervalsStart() {
    Series series =
        Series.ofReadings(
            List.of(
                reading(7300, 4, "run"),
                reading(10, 1, "idle"),
                reading(3599, 100, "run"),
                reading(20, 2, "run"),
                reading(7200, 5, "run")),
            Interval.HOUR);
    assertThat(series.rows()).containsExactly(reading(0, 2, "run"), reading(7200, 4.5, "run"));
  }

  @Test
  void theSpacingIsTheUsualStepDespiteGapsAndCopies() {
    assertThat(
            Series.spacingOf(
                Stream.of(0, 300, 300, 600, 9000, 9300).map(t -> reading(t, 0, "")).toList()))
        .contains(Interval.parse("5m"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1h", "60m", "60min", "3600s", "PT1H"})
  void anIntervalHasSeveralSpellings(String text) {
    assertThat(Interval.parse(text)).isEqualTo(Interval.HOUR);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "PT-1H", "500ms", "hourly", "60", "999999999d"})
  void otherIntervalsAreRefused(String text) {
    assertThatThrownBy(() -> Interval.parse(text)).isInstanceOf(BadInputException.class);
  }
}
