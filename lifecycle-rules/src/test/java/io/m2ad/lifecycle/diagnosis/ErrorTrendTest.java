package io.m2ad.lifecycle.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.lifecycle.diagnosis.ErrorTrend.Way;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorTrendTest {
  private static Optional<ErrorTrend> of(int hours, DoubleUnaryOperator error) {
    Evidence evidence =
        Gearbox.of(hours, (hour, healthy) -> healthy + error.applyAsDouble(hour), Gearbox.WELL)
            .evidence();
    return ErrorTrend.of("bearing", evidence.probed(), evidence.newest());
  }

  private static void assertTrend(Optional<ErrorTrend> found, Way way, int since, int leeway) {
    assertThat(found.orElseThrow().way()).isEqualTo(way);
    assertThat(found.orElseThrow().since())
        .isBetween(
            Gearbox.hour(Gearbox.START + since - leeway),
            Gearbox.hour(Gearbox.START + since + leeway));
  }

  @ParameterizedTest
  @CsvSource({
    "150, -66, 7, RISING",
    "150, -66, -7, FALLING",
    "10, -10, 9, RISING",
    "3000, -300, 9, RISING"
  })
  void aChangeIsDatedFromBeforeItsAlert(int hours, int since, double size, Way way) {
    assertTrend(
        of(hours, hour -> size * Math.max(0, hour - since) / (hours - since)),
        way,
        since,
        (hours - since) / 10);
  }

  @Test
  void aJumpThatHoldsIsNoRise() {
    Optional<ErrorTrend> found = of(100, hour -> hour < 0 ? 0 : 8);

    assertTrend(found, Way.STEADY, 0, 5);
    assertThat(found.orElseThrow().gradual()).isFalse();
  }

  @Test
  void aRiseThatHasStoppedIsSteadySinceThen() {
    Optional<ErrorTrend> found = of(300, hour -> Math.max(0, Math.min(150, hour)) / 15);

    assertTrend(found, Way.STEADY, 150, 20);
    assertThat(found.orElseThrow().gradual()).isTrue();
  }

  @Test
  void aTurnInTheNewestRowsCounts() {
    assertTrend(
        of(2000, hour -> hour < 1975 ? Math.max(0, hour) / 200 : 9.9 - (hour - 1975) / 4),
        Way.FALLING,
        1975,
        4);
  }

  @Test
  void scatterIsNone() {
    assertThat(of(200, hour -> 0)).isEmpty();
  }
}
