package io.m2ad.lifecycle.prognosis;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * One course that wear may take, fitted to a sensor's errors by least squares.
 *
 * @param shape from a row's number to the wear there, at any scale
 * @param prior how likely that shape is before any row is seen
 * @param misfit the sum of the squared residuals
 */
record Curve(DoubleUnaryOperator shape, double prior, double offset, double scale, double misfit) {
  static Curve fitted(DoubleUnaryOperator shape, double prior, double[] rows, double[] errors) {
    SimpleRegression fit = new SimpleRegression();
    for (int i = 0; i < rows.length; i++) {
      fit.addData(shape.applyAsDouble(rows[i]), errors[i]);
    }
    return new Curve(shape, prior, fit.getIntercept(), fit.getSlope(), fit.getSumSquaredErrors());
  }

  double at(double row) {
    return offset + scale * shape.applyAsDouble(row);
  }
}
