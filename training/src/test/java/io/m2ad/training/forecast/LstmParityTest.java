package io.m2ad.training.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.core.detector.forecast.Lstm;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LstmParityTest {
  private static float[][][] sequences(Random random, int count, int steps, int width) {
    float[][][] sequences = new float[count][steps][width];
    Arrays.stream(sequences)
        .flatMap(Arrays::stream)
        .forEach(
            step -> {
              for (int i = 0; i < width; i++) {
                step[i] = 2 * random.nextFloat() - 1;
              }
            });
    return sequences;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void plainJavaGivesDeepLearning4JsOutputs(int layers) {
    Random random = new Random(layers);
    try (LstmNetwork network = new LstmNetwork(5, Collections.nCopies(layers, 48), 5, 1)) {
      for (int round = 0; round < 5; round++) {
        float[][][] batch = sequences(random, 8, 48, 5);
        network.fit(batch, batch, 0.02);
      }
      float[][] inputs = sequences(random, 1, 300, 5)[0];
      float[][] expected = network.output(inputs);
      Lstm.Run run = network.export().start();
      float[] output = new float[5];
      float largest = 0;
      for (int t = 0; t < inputs.length; t++) {
        run.step(inputs[t], output);
        assertThat(output).as("step %d", t).containsExactly(expected[t], within(1e-4f));
        largest = Math.max(largest, Math.abs(output[0]));
      }
      assertThat(largest).as("the outputs are not trivially small").isGreaterThan(0.05f);
    }
  }

  @Test
  void aMissingTargetTeachesNothing() {
    float[][][] inputs = sequences(new Random(1), 4, 24, 2);
    float[][][] targets = new float[4][24][];
    Arrays.stream(targets).forEach(sequence -> Arrays.fill(sequence, new float[] {1, Float.NaN}));
    try (LstmNetwork network = new LstmNetwork(2, List.of(4), 2, 1)) {
      network.fit(inputs, targets, 0.01);
      float[] bias = network.export().output().bias();
      assertThat(bias[0]).isPositive();
      assertThat(bias[1]).isZero();
    }
  }
}
