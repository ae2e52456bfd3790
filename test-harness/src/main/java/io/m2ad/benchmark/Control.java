package io.m2ad.benchmark;

import java.util.List;

/** A method that the product must beat; {@link Controls} has their code. */
record Control(String title, Judge judge) implements Method {
  static final List<Control> ALL =
      List.of(
          new Control("random", Controls::random),
          new Control("4-sigma", (rows, seed) -> Controls.fourSigma(rows)),
          new Control("pca", (rows, seed) -> Controls.pca(rows)),
          new Control("rcf", Controls::randomCutForest));

  interface Judge {
    Verdicts apply(LabelledAsset.Rows rows, long seed);
  }
}
