package io.m2ad.training.forecast;

/**
 * The sequences of one step of learning.
 *
 * @param inputs {@code [sequence][step][value]}, as are the targets, in which NaN teaches nothing
 * @param memories for each sequence, the {@code LstmRun.memory()} that it starts from; empty if all
 *     start from none
 */
record Batch(float[][][] inputs, float[][][] targets, float[][][] memories) {
  static Batch fromEmptyMemory(float[][][] inputs, float[][][] targets) {
    return new Batch(inputs, targets, new float[0][][]);
  }
}
