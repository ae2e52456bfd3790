package io.m2ad.core.detector.forecast;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.Stream;

/** An LSTM at work on one sequence, with its memory. */
public final class LstmRun {
  private final Lstm network;
  private final float[][] hidden;
  private final float[][] cells;
  private final float[][] gates;
  private final Deque<float[]> window = new ArrayDeque<>();

  LstmRun(Lstm network) {
    this.network = network;
    this.gates =
        network.layers().stream()
            .map(layer -> new float[layer.bias().length])
            .toArray(float[][]::new);
    this.hidden =
        Arrays.stream(gates).map(gate -> new float[gate.length / 4]).toArray(float[][]::new);
    this.cells = Arrays.stream(hidden).map(float[]::clone).toArray(float[][]::new);
  }

  /** Takes one step, and puts the network's output into {@code result}. */
  public void step(float[] inputs, float[] result) {
    if (network.window() == 0) {
      stepLayers(inputs);
    } else {
      readWindowEndingIn(inputs);
    }
    System.arraycopy(network.output().bias(), 0, result, 0, result.length);
    network.output().accumulate(hidden[hidden.length - 1], 0, result);
  }

  /** A copy of the memory: for each layer its outputs, and then its cells. */
  public float[][] memory() {
    float[][] memory = new float[2 * hidden.length][];
    Arrays.setAll(memory, i -> (i % 2 == 0 ? hidden : cells)[i / 2].clone());
    return memory;
  }

  /** Takes over the memory of another run of the same network. */
  void copyFrom(LstmRun other) {
    for (int l = 0; l < hidden.length; l++) {
      System.arraycopy(other.hidden[l], 0, hidden[l], 0, hidden[l].length);
      System.arraycopy(other.cells[l], 0, cells[l], 0, cells[l].length);
    }
    window.clear();
    window.addAll(other.window);
  }

  private void readWindowEndingIn(float[] inputs) {
    if (window.size() == network.window()) {
      window.removeFirst();
    }
    window.addLast(inputs.clone());
    Stream.of(hidden, cells).flatMap(Arrays::stream).forEach(values -> Arrays.fill(values, 0));
    window.forEach(this::stepLayers);
  }

  private void stepLayers(float[] inputs) {
    float[] below = inputs;
    for (int l = 0; l < hidden.length; l++) {
      stepLayer(network.layers().get(l), below, gates[l], cells[l], hidden[l]);
      below = hidden[l];
    }
  }

  /**
   * Each squashing is a loop of its own over one array, which the JIT compiler turns into vector
   * instructions.
   */
  private static void stepLayer(
      Dense layer, float[] inputs, float[] gate, float[] cell, float[] state) {
    System.arraycopy(layer.bias(), 0, gate, 0, gate.length);
    layer.accumulate(inputs, 0, gate);
    layer.accumulate(state, inputs.length, gate);
    int units = state.length;
    Activations.tanh(gate, 0, units);
    Activations.sigmoid(gate, units, gate.length);
    for (int u = 0; u < units; u++) {
      cell[u] = gate[units + u] * cell[u] + gate[3 * units + u] * gate[u];
    }
    System.arraycopy(cell, 0, state, 0, units);
    Activations.tanh(state, 0, units);
    for (int u = 0; u < units; u++) {
      state[u] *= gate[2 * units + u];
    }
  }

  void save(BinaryWriter out) {
    for (int l = 0; l < hidden.length; l++) {
      out.putFloats(hidden[l]).putFloats(cells[l]);
    }
    out.putList(window, (inputs, o) -> o.putFloats(inputs));
  }

  void restore(BinaryReader in) {
    for (int l = 0; l < hidden.length; l++) {
      hidden[l] = in.getFloats();
      cells[l] = in.getFloats();
    }
    window.addAll(in.getList(BinaryReader::getFloats));
  }
}
