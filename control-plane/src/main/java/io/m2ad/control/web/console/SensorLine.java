package io.m2ad.control.web.console;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.protocol.Alert;
import java.util.List;
import java.util.Objects;

/** One of an alert's top sensors. {@code unit} is empty if it is not known. */
public record SensorLine(Alert.Sensor sensor, Appraisal.Label label, String unit, boolean atFault) {
  /** Of the score. The first sensor is at fault with any. */
  private static final double SHARE_AT_FAULT = 0.2;

  static List<SensorLine> of(List<Alert.Sensor> sensors, Appraisal appraisal) {
    return sensors.stream()
        .map(
            sensor -> {
              Appraisal.Label label = appraisal.label(sensor.signal());
              return new SensorLine(
                  sensor,
                  label,
                  Objects.requireNonNullElse(label.unit(), ""),
                  sensor.equals(sensors.get(0)) || sensor.share() >= SHARE_AT_FAULT);
            })
        .toList();
  }

  public String observed() {
    return Words.number(sensor.observed(), sensor.expected());
  }

  public String expected() {
    return Words.number(sensor.expected(), sensor.observed());
  }

  /** In its unit. With none, a share of the expected value says more. */
  public String difference() {
    double error = sensor.observed() - sensor.expected();
    return unit.isEmpty() || error == 0
        ? Words.deviation(sensor.observed(), sensor.expected())
        : "%s %s %s"
            .formatted(
                Labels.NONE.distance(sensor.signal(), error), unit, error < 0 ? "below" : "above");
  }
}
