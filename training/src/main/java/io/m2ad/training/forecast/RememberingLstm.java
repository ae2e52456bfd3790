package io.m2ad.training.forecast;

import java.util.Map;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.recurrent.LSTM;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * An LSTM layer that learns from a given memory. DeepLearning4J 1.0.0-M2.1 runs a truncated batch
 * forward from its memory, but takes the gradient from an empty one.
 */
final class RememberingLstm extends LSTM {
  private static final long serialVersionUID = 1L;

  /** Takes the place of an initialised layer, and shares its weights. */
  RememberingLstm(Layer plain) {
    super(plain.conf(), DataType.FLOAT);
    setIndex(plain.getIndex());
    setParamsViewArray(plain.params());
    setParamTable(plain.paramTable());
  }

  /**
   * Each is {@code [sequence][unit]}. The forward pass and the backward one read different maps.
   */
  void startFrom(INDArray outputs, INDArray cells) {
    Map<String, INDArray> memory =
        Map.of(STATE_KEY_PREV_ACTIVATION, outputs, STATE_KEY_PREV_MEMCELL, cells);
    rnnSetTBPTTState(memory);
    rnnSetPreviousState(memory);
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr workspaces) {
    return tbpttBackpropGradient(epsilon, Integer.MAX_VALUE, workspaces);
  }
}
