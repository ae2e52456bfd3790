package io.m2ad.core.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortingTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, -0.0, -999, 1e30, Double.MAX_VALUE, Double.NEGATIVE_INFINITY})
  void itSortsAsJavaDoes(double stray) {
    Random random = new Random(1);
    for (int size : new int[] {0, 1, 255, 256, 5000}) {
      for (double steps : new double[] {1e-3, 1, 1e9}) {
        double[] values = new double[size];
        Arrays.setAll(values, i -> i % 97 == 5 ? stray : Math.rint(steps * random.nextGaussian()));
        double[] sorted = Sorting.copyOf(values);
        Arrays.sort(values);
        assertThat(Arrays.mismatch(sorted, values)).isEqualTo(-1);
      }
    }
  }
}
