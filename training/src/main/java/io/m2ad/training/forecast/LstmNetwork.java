package io.m2ad.training.forecast;

import io.m2ad.core.detector.forecast.Dense;
import io.m2ad.core.detector.forecast.Lstm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.BackpropType;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.RnnOutputLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.nn.weights.WeightInit;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;

/** The LSTM as DeepLearning4J trains it. It holds native memory until it is closed. */
final class LstmNetwork implements AutoCloseable {
  /** Gradients reach back this many steps; the memory is carried through the whole sequence. */
  private static final int TRUNCATION = 12;

  private static final double WEIGHT_DECAY = 0.3;

  private final MultiLayerNetwork network;
  private final int layers;

  LstmNetwork(int inputs, List<Integer> units, int outputs, long seed) {
    NativeMath.prepare();
    var stack =
        new NeuralNetConfiguration.Builder()
            .seed(seed)
            .dataType(DataType.FLOAT)
            .weightInit(WeightInit.XAVIER)
            .updater(new Adam())
            .weightDecay(WEIGHT_DECAY, true)
            .list();
    int below = inputs;
    for (int size : units) {
      stack.layer(new LSTM.Builder().nIn(below).nOut(size).activation(Activation.TANH).build());
      below = size;
    }
    stack.layer(
        new RnnOutputLayer.Builder(new KnownTargetsLoss())
            .nIn(below)
            .nOut(outputs)
            .activation(Activation.IDENTITY)
            .build());
    this.layers = units.size();
    this.network =
        new MultiLayerNetwork(
            stack.backpropType(BackpropType.TruncatedBPTT).tBPTTLength(TRUNCATION).build());
    network.init();
  }

  /** Learns from sequences given as {@code [sequence][step][value]}. */
  void fit(float[][][] inputs, float[][][] targets, double learningRate) {
    network.setLearningRate(learningRate);
    try (INDArray in = toArray(inputs);
        INDArray out = toArray(targets)) {
      network.fit(in, out);
    }
  }

  /** DeepLearning4J's own outputs for one sequence, as {@code [step][output]}. */
  float[][] output(float[][] sequence) {
    try (INDArray in = toArray(new float[][][] {sequence})) {
      return network.output(in).slice(0).transpose().toFloatMatrix();
    }
  }

  /** The weights as they are now, for plain Java. */
  Lstm export() {
    List<Dense> exported = new ArrayList<>();
    for (int l = 0; l < layers; l++) {
      float[][] weights =
          Stream.of(matrix(l, "W"), matrix(l, "RW"))
              .flatMap(Arrays::stream)
              .toArray(float[][]::new);
      exported.add(new Dense(weights, matrix(l, "b")[0]));
    }
    return new Lstm(exported, new Dense(matrix(layers, "W"), matrix(layers, "b")[0]));
  }

  private float[][] matrix(int layer, String name) {
    INDArray parameter = network.getLayer(layer).getParam(name);
    int columns = (int) parameter.size(parameter.rank() - 1);
    try (INDArray copy = parameter.dup('c')) {
      float[] flat = copy.data().asFloat();
      return IntStream.range(0, flat.length / columns)
          .mapToObj(row -> Arrays.copyOfRange(flat, row * columns, (row + 1) * columns))
          .toArray(float[][]::new);
    }
  }

  /** To DeepLearning4J's {@code [sequence][value][step]}, in the column-major order it works in. */
  private static INDArray toArray(float[][][] sequences) {
    int count = sequences.length;
    int steps = sequences[0].length;
    int width = sequences[0][0].length;
    float[] flat = new float[count * steps * width];
    for (int s = 0; s < count; s++) {
      for (int t = 0; t < steps; t++) {
        for (int i = 0; i < width; i++) {
          flat[(t * width + i) * count + s] = sequences[s][t][i];
        }
      }
    }
    return Nd4j.create(flat, new int[] {count, width, steps}, 'f');
  }

  @Override
  public void close() {
    network.close();
  }
}
