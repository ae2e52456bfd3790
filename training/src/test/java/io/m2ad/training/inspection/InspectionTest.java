package io.m2ad.training.inspection;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.training.Trainer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectionTest {
  private final Random random = new Random(1);

  private static Instant hour(int t) {
    return Instant.EPOCH.plusSeconds(3600L * t);
  }

  /** NaN is a missing value. */
  private static Inspection inspect(String name, int rows, IntToDoubleFunction values) {
    return Inspection.of(
        new Series(
            Interval.HOUR,
            IntStream.range(0, rows)
                .mapToObj(
                    t -> {
                      double value = values.applyAsDouble(t);
                      return Row.of(hour(t), Double.isNaN(value) ? Map.of() : Map.of(name, value));
                    })
                .toList()),
        AssetDefinition.DEFAULT,
        List.of(name));
  }

  private static SignalQuality signal(IntToDoubleFunction values) {
    return inspect("x", 500, values).signals().get(0);
  }

  @Test
  void aHealthySensorHasNoFindingEvenIfItIsCoarseOrDrifts() {
    for (IntToDoubleFunction values :
        List.<IntToDoubleFunction>of(
            t -> random.nextGaussian(),
            t -> Math.round(60 + 2 * random.nextGaussian()),
            t -> 0.1 * t + random.nextGaussian(),
            t -> (t % 24 < 8 ? 1 : 40) + random.nextGaussian())) {
      assertThat(signal(values))
          .returns("sensor", SignalQuality::looksLike)
          .returns(1.0, SignalQuality::coverage)
          .returns(List.of(), SignalQuality::findings);
    }
  }

  @Test
  void gapsAtTheEndsCountToo() {
    SignalQuality signal =
        signal(
            t -> t < 2 || (t >= 100 && t < 147) || t == 499 ? Double.NaN : random.nextGaussian());
    assertThat(signal.gaps()).isEqualTo(new Stretches(3, 50, 47, hour(100)));
    assertThat(signal.coverage()).isEqualTo(0.9);
  }

  @Test
  void aStuckRunAndACodeForMissingAreFound() {
    SignalQuality signal =
        signal(t -> t % 100 == 7 ? -9999 : t >= 210 && t < 240 ? 0.5 : random.nextGaussian());
    assertThat(signal.stuck()).isEqualTo(new Stretches(1, 30, 30, hour(210)));
    assertThat(signal.outliers()).isEqualTo(5);
    assertThat(signal.findings())
        .anyMatch(
            text ->
                text.contains("-9999 at " + hour(7))
                    && text.contains("a code for a missing value"));
  }

  @Test
  void whatIsNoSensorIsToldByItsValuesOrItsName() {
    assertThat(signal(t -> 3).looksLike()).isEqualTo("constant");
    assertThat(signal(t -> Double.NaN).looksLike()).isEqualTo("empty");
    assertThat(signal(t -> 1000 + t / 2 * 2).looksLike()).isEqualTo("counter");
    assertThat(signal(t -> t % 24 * 7.5).looksLike()).isEqualTo("counter");
    assertThat(signal(t -> random.nextInt(3)).looksLike()).isEqualTo("covariate");
    assertThat(signal(t -> Math.sin(t - t % 20)).looksLike()).isEqualTo("covariate");
    assertThat(
            inspect("ambient_temp", 100, t -> random.nextGaussian()).signals().get(0).looksLike())
        .isEqualTo("covariate");
  }

  @ParameterizedTest
  @CsvSource({
    "0, too-few, add 150 more",
    "24, too-few, add 126 more rows (5.3 days)",
    "149, too-few, add 1 more",
    "150, on-request, add 186 more",
    "336, provisional, until there are 1000",
    "1000, enough, are enough"
  })
  void theVerdictFollowsTheTrainersLimits(int rows, String verdict, String advice) {
    Sufficiency training = inspect("x", rows, t -> random.nextGaussian()).training();
    assertThat(training.verdict()).isEqualTo(verdict);
    assertThat(training.canTrain()).isEqualTo(rows >= Trainer.LEAST_ROWS);
    assertThat(training.advice()).anyMatch(text -> text.contains(advice));
  }

  @Test
  void emptyRowsDoNotCount() {
    assertThat(inspect("x", 400, t -> t % 4 == 0 ? random.nextGaussian() : Double.NaN).training())
        .returns(100, Sufficiency::usableRows)
        .returns(false, Sufficiency::canTrain);
    assertThat(inspect("x", 400, t -> Double.NaN).training().verdict()).isEqualTo("no-sensor");
  }
}
