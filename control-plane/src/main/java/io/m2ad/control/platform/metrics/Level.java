package io.m2ad.control.platform.metrics;

import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.Map;

/** The value of one series of a gauge, at one scrape. */
public record Level(Series series, double value) {
  public static final String PREFIX = "m2ad_control_";

  public record Series(String name, String help, Tags labels) {}

  public static List<Level> of(String name, String help, double value) {
    return List.of(new Level(new Series(PREFIX + name, help, Tags.empty()), value));
  }

  public static List<Level> of(String name, String help, boolean value) {
    return of(name, help, value ? 1 : 0);
  }

  public static Level of(String name, String help, Tags labels, double value) {
    return new Level(new Series(PREFIX + name, help, labels), value);
  }

  /** Has a series for each of {@code values}, also for those that nothing has. */
  public static List<Level> by(
      String name, String help, String label, List<String> values, Map<String, Long> counts) {
    return values.stream()
        .map(
            value ->
                new Level(
                    new Series(PREFIX + name, help, Tags.of(label, value)),
                    counts.getOrDefault(value, 0L).doubleValue()))
        .toList();
  }
}
