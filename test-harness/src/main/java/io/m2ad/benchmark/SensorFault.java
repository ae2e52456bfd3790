package io.m2ad.benchmark;

import io.m2ad.core.series.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The ways in which the benchmark breaks a sensor. Sizes are in its range in the history. */
enum SensorFault {
  /** It repeats its last value. */
  STUCK,
  /** One row in six is off by one to three ranges, either way. */
  SPIKING,
  /** It reads the end of a scale that is ten times its highest value. */
  OUT_OF_RANGE,
  /** It reads one range too high or too low. */
  JUMP;

  /** A copy of the rows, in which the sensor is broken from one of them on. */
  List<Row> added(List<Row> rows, int from, String sensor, double low, double high, Random random) {
    double range = high - low;
    double offset = random.nextBoolean() ? range : -range;
    double last = rows.get(from - 1).number(sensor);
    List<Row> broken = new ArrayList<>(rows.subList(0, from));
    for (Row row : rows.subList(from, rows.size())) {
      Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
      numbers.computeIfPresent(
          sensor,
          (name, value) ->
              switch (this) {
                case STUCK -> Double.isNaN(last) ? value : last;
                case SPIKING ->
                    random.nextInt(6) > 0
                        ? value
                        : value + (random.nextBoolean() ? range : -range) * random.nextDouble(1, 3);
                case OUT_OF_RANGE -> 10 * Math.max(Math.abs(low), Math.abs(high));
                case JUMP -> value + offset;
              });
      broken.add(new Row(row.time(), numbers, row.texts()));
    }
    return broken;
  }
}
