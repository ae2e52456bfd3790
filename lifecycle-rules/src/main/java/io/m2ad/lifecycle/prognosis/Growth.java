package io.m2ad.lifecycle.prognosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * How a sensor's error has grown: the curves that it may have followed, each with its weight.
 *
 * @param firstRow of those to which the curves are fitted
 * @param risingRows for how many of the newest rows the error has been well above normal
 * @param weights in any scale
 * @param roughness how far the errors stray from the best curve, as a share of its rise
 */
record Growth(
    int firstRow,
    int risingRows,
    List<Curve> curves,
    double[] weights,
    Curve best,
    double roughness) {
  private static final int LEAST_RISING_ROWS = 5;
  private static final int LEAST_ROWS = 12;
  private static final int BLOCKS = 48;
  private static final int ONSETS = 36;

  /** The rise counts from where the error last had this share of its present size. */
  private static final double FOOT = 0.25;

  /** Wear that slows down, is steady, or speeds up. */
  private static final double[] POWERS = {0.5, 0.75, 1, 1.5, 2, 3};

  private static final double[] PRIORS = {0.05, 0.1, 0.35, 0.15, 0.15, 0.05};
  private static final double EXPONENTIAL_PRIOR = 0.15;

  /** In standard errors: how clearly the error must have grown, and must still grow. */
  private static final double CLEAR = 3;

  private static final double STILL = 1;

  /** The curves are fitted to so many times the rising rows, and so to some before the wear. */
  private static final double SPAN = 2.5;

  /** A step must be less likely than this, against the best curve. */
  private static final double STEP = 0.05;

  /** Empty unless the error has grown by degrees, and still does. A step is no growth. */
  static Optional<Growth> in(Readings readings) {
    int size = readings.size();
    if (size < LEAST_ROWS || readings.alertRows() == 0) {
      return Optional.empty();
    }
    int rising = risingRows(readings);
    if (rising < LEAST_RISING_ROWS) {
      return Optional.empty();
    }
    int span = Math.min(size, Math.max(LEAST_ROWS, (int) (SPAN * rising)));
    Blocks all = Blocks.of(readings, span);
    List<Curve> curves = curves(all, size - span, size);
    if (curves.isEmpty()) {
      return Optional.empty();
    }
    Curve best = curves.stream().min(Comparator.comparingDouble(Curve::misfit)).orElseThrow();
    double rise = best.at(size - 1) - best.at(size - span);
    double independent = all.independentAbout(best);
    // Errors that lie on a curve exactly would leave all others no weight at all.
    double floor = all.rows.length * Math.pow(rise / 1000, 2);
    DoubleUnaryOperator likelihood =
        misfit -> Math.pow((best.misfit() + floor) / (misfit + floor), independent / 2);
    double scatter = Math.sqrt(best.misfit() / all.rows.length);
    boolean grows =
        likelihood.applyAsDouble(all.misfitOfStep()) < STEP
            && Blocks.of(readings, rising).risesBy(CLEAR)
            && Blocks.of(readings, Math.max(LEAST_RISING_ROWS, rising / 2)).risesBy(STILL);
    return grows
        ? Optional.of(
            new Growth(
                size - span,
                rising,
                curves,
                curves.stream()
                    .mapToDouble(curve -> curve.prior() * likelihood.applyAsDouble(curve.misfit()))
                    .toArray(),
                best,
                scatter / rise))
        : Optional.empty();
  }

  /** Goes back in steps that grow, so that a short dip does not end a long rise. */
  private static int risingRows(Readings readings) {
    int size = readings.size();
    double now = readings.medianError(size - Math.min(size, 3 + readings.alertRows() / 10), size);
    int rising = 0;
    while (rising < size) {
      int width = Math.min(size - rising, 3 + rising / 4);
      if (readings.medianError(size - rising - width, size - rising) <= FOOT * now) {
        return rising + width / 2;
      }
      rising += Math.min(width, 1 + rising / 16);
    }
    return size;
  }

  private static List<Curve> curves(Blocks blocks, int from, int to) {
    List<Curve> curves = new ArrayList<>();
    double span = to - from;
    for (int i = 0; i < ONSETS; i++) {
      // From a fifth of the span before the first row.
      double onset = from + span * (1.1 * i / ONSETS - 0.2);
      for (int p = 0; p < POWERS.length; p++) {
        double power = POWERS[p];
        curves.add(blocks.fit(row -> Math.pow(Math.max(0, row - onset) / span, power), PRIORS[p]));
      }
      double rate = (2 + 10.0 * i / ONSETS) / span;
      curves.add(blocks.fit(row -> Math.exp(rate * (row - to)), EXPONENTIAL_PRIOR));
    }
    return curves.stream().filter(curve -> curve.scale() > 0).toList();
  }

  /** The newest errors as the medians of blocks, each at its middle row. */
  private record Blocks(double[] rows, double[] errors) {
    static Blocks of(Readings readings, int newest) {
      int count = Math.min(BLOCKS, newest);
      double[] rows = new double[count];
      double[] errors = new double[count];
      for (int i = 0; i < count; i++) {
        int from = readings.size() - newest + i * newest / count;
        int to = readings.size() - newest + (i + 1) * newest / count;
        rows[i] = (from + to - 1) / 2.0;
        errors[i] = readings.medianError(from, to);
      }
      return new Blocks(rows, errors);
    }

    Curve fit(DoubleUnaryOperator shape, double prior) {
      return Curve.fitted(shape, prior, rows, errors);
    }

    double misfitOfStep() {
      return Arrays.stream(rows, 1, rows.length)
          .map(jump -> fit(row -> row < jump ? 0 : 1, 1).misfit())
          .min()
          .orElseThrow();
    }

    /** Whether the slope of a straight line is over so many of its standard errors. */
    boolean risesBy(double standardErrors) {
      SimpleRegression line = new SimpleRegression();
      IntStream.range(0, rows.length).forEach(i -> line.addData(rows[i], errors[i]));
      double share = independentAbout(fit(row -> row, 1)) / rows.length;
      return line.getSlope() > standardErrors * line.getSlopeStdErr() / Math.sqrt(share);
    }

    /** Residuals that follow each other say as much as fewer independent ones would. */
    double independentAbout(Curve curve) {
      double lagged = 0;
      for (int i = 1; i < rows.length; i++) {
        lagged += (errors[i] - curve.at(rows[i])) * (errors[i - 1] - curve.at(rows[i - 1]));
      }
      double correlation = curve.misfit() > 0 ? Math.max(0, lagged / curve.misfit()) : 0;
      return Math.max(2, rows.length * (1 - correlation) / (1 + correlation));
    }
  }
}
