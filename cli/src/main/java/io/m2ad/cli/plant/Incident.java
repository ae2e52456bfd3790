package io.m2ad.cli.plant;

import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Something that happens to a simulated machine's readings. Signals are chosen by a pattern. */
public sealed interface Incident {
  Row apply(Row reading);

  /** Sensors that send nothing. */
  record Outage(String signals, TimeRange during) implements Incident {
    @Override
    public Row apply(Row reading) {
      Map<String, Double> numbers = new LinkedHashMap<>(reading.numbers());
      if (during.contains(reading.time())) {
        numbers.keySet().removeIf(signal -> signal.matches(signals));
      }
      return Row.of(reading.time(), numbers);
    }
  }

  /** Sensors that read a multiple of what they would: a new part, or a fault. */
  record Change(String signals, double factor, TimeRange during) implements Incident {
    @Override
    public Row apply(Row reading) {
      return during.contains(reading.time()) ? scaled(reading, signals, factor) : reading;
    }
  }

  /**
   * Sensors that rise ever faster, to {@code factor} at the end of {@code during}, and stay there.
   */
  record Growth(String signals, double factor, TimeRange during) implements Incident {
    @Override
    public Row apply(Row reading) {
      double progress =
          (double) Duration.between(during.from(), reading.time()).toSeconds()
              / Duration.between(during.from(), during.to()).toSeconds();
      return scaled(
          reading, signals, 1 + (factor - 1) * Math.pow(Math.max(0, Math.min(1, progress)), 1.5));
    }
  }

  /** The machine with things happening to it. */
  static Machine befalling(Machine machine, Incident... incidents) {
    return new Machine() {
      @Override
      public String name() {
        return machine.name();
      }

      @Override
      public AssetDefinition definition() {
        return machine.definition();
      }

      @Override
      public List<Row> hour(Instant start) {
        List<Row> readings = machine.hour(start);
        for (Incident incident : incidents) {
          readings = readings.stream().map(incident::apply).toList();
        }
        return readings;
      }
    };
  }

  private static Row scaled(Row reading, String signals, double factor) {
    Map<String, Double> numbers = new LinkedHashMap<>(reading.numbers());
    numbers.replaceAll(
        (signal, value) ->
            signal.matches(signals) ? Math.rint(factor * value * 1000) / 1000 : value);
    return Row.of(reading.time(), numbers);
  }
}
