package io.m2ad.core.detector.forecast;

import io.m2ad.core.detector.ErrorStream;
import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The forecast's errors, row by row. If any sensor uses the area error, all wait for it. */
final class ForecastErrors implements ErrorStream {

  private final ForecastDetector detector;
  private final Forecaster forecaster;
  private final List<Step> recent = new ArrayList<>();
  private double[] smoothed;
  private int warmed;

  private record Step(
      Instant time, double[] observed, double[] expected, double[] residuals, double[] points) {
    void write(BinaryWriter out) {
      out.putInstant(time)
          .putDoubles(observed)
          .putDoubles(expected)
          .putDoubles(residuals)
          .putDoubles(points);
    }

    static Step read(BinaryReader in) {
      return new Step(
          in.getInstant(), in.getDoubles(), in.getDoubles(), in.getDoubles(), in.getDoubles());
    }
  }

  ForecastErrors(ForecastDetector detector) {
    this.detector = detector;
    this.forecaster = new Forecaster(detector);
    this.smoothed = detector.usualErrors().clone();
  }

  @Override
  public Optional<SensorErrors> accept(Row row) {
    double[] values = detector.encoding().scaled(row);
    if (Arrays.stream(values).allMatch(Double::isNaN)) {
      // The same as a row that never came, so that a file and a stream cannot differ.
      return Optional.empty();
    }
    float[] forecast = forecaster.advance(row, values);
    if (warmed < Forecaster.WARM_UP) {
      warmed++;
      return Optional.empty();
    }
    recent.add(step(row, values, forecast));
    int lag = detector.lag();
    if (recent.size() <= 2 * lag) {
      return Optional.empty();
    }
    SensorErrors errors = errorsOf(recent.get(lag));
    recent.remove(0);
    return Optional.of(errors);
  }

  private Step step(Row row, double[] values, float[] forecast) {
    int sensors = values.length;
    Step step =
        new Step(
            row.time(),
            new double[sensors],
            new double[sensors],
            new double[sensors],
            new double[sensors]);
    for (int k = 0; k < sensors; k++) {
      SensorScale scale = detector.encoding().sensors().get(k);
      step.observed[k] = row.number(scale.signal());
      step.expected[k] = scale.unscale(forecast[k]);
      // While its forecast cannot be trusted, a sensor is judged by the training range alone.
      boolean unsettled = forecaster.isUnsettled(k);
      step.residuals[k] = values[k] - (unsettled ? Encoding.input(values[k]) : forecast[k]);
      if (!Double.isNaN(values[k])) {
        double least = unsettled ? detector.usualErrors()[k] : 0;
        smoothed[k] =
            Errors.point(
                smoothed[k], Math.max(least, Math.abs(step.residuals[k])), detector.smoothing());
      }
      step.points[k] = smoothed[k];
    }
    return step;
  }

  private SensorErrors errorsOf(Step middle) {
    double[] errors = new double[smoothed.length];
    Arrays.setAll(
        errors,
        k -> {
          if (Double.isNaN(middle.residuals[k])) {
            return Double.NaN;
          }
          return switch (detector.kinds().get(k)) {
            case POINT -> middle.points[k];
            case AREA ->
                Errors.area(recent.stream().mapToDouble(step -> step.residuals[k]).toArray());
          };
        });
    return new SensorErrors(middle.time, middle.observed, middle.expected, errors);
  }

  @Override
  public void save(BinaryWriter out) {
    forecaster.save(out);
    out.putInt(warmed).putDoubles(smoothed).putList(recent, Step::write);
  }

  void restore(BinaryReader in) {
    forecaster.restore(in);
    warmed = in.getInt();
    smoothed = in.getDoubles();
    recent.addAll(in.getList(Step::read));
  }
}
