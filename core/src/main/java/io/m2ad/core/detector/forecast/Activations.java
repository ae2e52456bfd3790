package io.m2ad.core.detector.forecast;

/** The LSTM's squashing functions in plain arithmetic: fast, and the same on every machine. */
final class Activations {
  /** Where the fraction below reaches 1. */
  private static final float SATURATION = 6.297f;

  private Activations() {}

  /** Lambert's continued fraction, cut after nine terms; within 1e-5 of the true value. */
  static float tanh(float value) {
    float x = value > SATURATION ? SATURATION : value < -SATURATION ? -SATURATION : value;
    float s = x * x;
    return x
        * (3.4459424e7f + s * (4729725f + s * (135135f + s * (990f + s))))
        / (3.4459424e7f + s * (1.62162e7f + s * (945945f + s * (13860f + s * 45f))));
  }

  static float sigmoid(float value) {
    return 0.5f + 0.5f * tanh(0.5f * value);
  }
}
