package io.m2ad.core.detector.forecast;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.Arrays;

/**
 * An affine map.
 *
 * @param weights for each input, its weight in every output
 */
public record Dense(float[][] weights, float[] bias) {
  /**
   * Adds the weighted {@code inputs} to {@code sums}, using the weight rows from {@code firstRow}.
   */
  void accumulate(float[] inputs, int firstRow, float[] sums) {
    for (int i = 0; i < inputs.length; i++) {
      float input = inputs[i];
      float[] row = weights[firstRow + i];
      for (int j = 0; j < sums.length; j++) {
        sums[j] += input * row[j];
      }
    }
  }

  void write(BinaryWriter out) {
    out.putList(Arrays.asList(weights), (row, o) -> o.putFloats(row)).putFloats(bias);
  }

  static Dense read(BinaryReader in) {
    return new Dense(in.getList(BinaryReader::getFloats).toArray(float[][]::new), in.getFloats());
  }
}
