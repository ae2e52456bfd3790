package io.m2ad.core.detector.forecast;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.Arrays;
import java.util.List;

/**
 * A trained LSTM with a linear output, run in plain Java.
 *
 * @param layers each maps its inputs, followed by its own last outputs, to four blocks: the
 *     candidate, the forget gate, the output gate and the input gate
 */
public record Lstm(List<Dense> layers, Dense output) {
  /** A run from the zero state. */
  public Run start() {
    return new Run(this);
  }

  void write(BinaryWriter out) {
    output.write(out.putList(layers, Dense::write));
  }

  static Lstm read(BinaryReader in) {
    return new Lstm(in.getList(Dense::read), Dense.read(in));
  }

  /** The network's memory, carried from row to row. */
  public static final class Run {
    private final Lstm network;
    private final float[][] hidden;
    private final float[][] cells;
    private final float[][] gates;

    private Run(Lstm network) {
      this.network = network;
      this.gates =
          network.layers.stream()
              .map(layer -> new float[layer.bias().length])
              .toArray(float[][]::new);
      this.hidden =
          Arrays.stream(gates).map(gate -> new float[gate.length / 4]).toArray(float[][]::new);
      this.cells = Arrays.stream(hidden).map(float[]::clone).toArray(float[][]::new);
    }

    /** Takes one step, and puts the network's output into {@code result}. */
    public void step(float[] inputs, float[] result) {
      float[] below = inputs;
      for (int l = 0; l < hidden.length; l++) {
        stepLayer(network.layers.get(l), below, gates[l], cells[l], hidden[l]);
        below = hidden[l];
      }
      System.arraycopy(network.output.bias(), 0, result, 0, result.length);
      network.output.accumulate(below, 0, result);
    }

    /** Takes over the memory of another run of the same network. */
    void copyFrom(Run other) {
      for (int l = 0; l < hidden.length; l++) {
        System.arraycopy(other.hidden[l], 0, hidden[l], 0, hidden[l].length);
        System.arraycopy(other.cells[l], 0, cells[l], 0, cells[l].length);
      }
    }

    private static void stepLayer(
        Dense layer, float[] inputs, float[] gate, float[] cell, float[] state) {
      System.arraycopy(layer.bias(), 0, gate, 0, gate.length);
      layer.accumulate(inputs, 0, gate);
      layer.accumulate(state, inputs.length, gate);
      int units = state.length;
      for (int u = 0; u < units; u++) {
        cell[u] =
            Activations.sigmoid(gate[units + u]) * cell[u]
                + Activations.sigmoid(gate[3 * units + u]) * Activations.tanh(gate[u]);
        state[u] = Activations.sigmoid(gate[2 * units + u]) * Activations.tanh(cell[u]);
      }
    }

    void save(BinaryWriter out) {
      for (int l = 0; l < hidden.length; l++) {
        out.putFloats(hidden[l]).putFloats(cells[l]);
      }
    }

    void restore(BinaryReader in) {
      for (int l = 0; l < hidden.length; l++) {
        hidden[l] = in.getFloats();
        cells[l] = in.getFloats();
      }
    }
  }
}
