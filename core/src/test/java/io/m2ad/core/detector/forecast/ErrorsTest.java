package io.m2ad.core.detector.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.Oracle;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;

class ErrorsTest {
  private static final JsonNode ORACLE = Oracle.section("errors");

  private static double[] residuals() {
    double[] observed = Oracle.numbers(ORACLE.get("observed"));
    double[] expected = Oracle.numbers(ORACLE.get("expected"));
    return IntStream.range(0, observed.length)
        .mapToDouble(t -> observed[t] - expected[t])
        .toArray();
  }

  @Test
  void pointErrorsMatchTheOracle() {
    double[] residuals = residuals();
    double[] smoothed = new double[residuals.length];
    Arrays.setAll(
        smoothed,
        t ->
            Errors.point(
                t == 0 ? Double.NaN : smoothed[t - 1],
                residuals[t],
                ORACLE.get("ewmaWeight").doubleValue()));
    assertThat(smoothed)
        .containsExactly(Oracle.numbers(ORACLE.get("ewmaStartingAtFirstValue")), within(1e-12));
  }

  @Test
  void areaErrorsMatchTheOracle() {
    assertThat(Errors.REACH).isEqualTo(ORACLE.get("l").intValue());
    assertThat(
            IntStream.rangeClosed(2, 9)
                .mapToDouble(t -> Errors.area(Arrays.copyOfRange(residuals(), t - 2, t + 3)))
                .toArray())
        .containsExactly(Oracle.numbers(ORACLE.get("areaAtRows2To9")), within(1e-12));
  }

  @Test
  void theAreaLeavesOutAMissingResidual() {
    assertThat(Errors.area(new double[] {2, Double.NaN, 1, 1, 4})).isEqualTo(5.0 / 3);
  }

  @Test
  void theFastActivationsAgreeWithCommonsMath() {
    for (float x = -30; x < 30; x += 0.003f) {
      assertThat((double) Activations.tanh(x)).isCloseTo(FastMath.tanh(x), within(1e-5));
      assertThat((double) Activations.sigmoid(x))
          .isCloseTo(1 / (1 + FastMath.exp(-x)), within(1e-5));
    }
  }
}
