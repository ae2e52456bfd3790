package io.m2ad.lifecycle.recognition;

import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.FastMath;

/**
 * How far each sensor stood from its expected value during one alert, stage by stage. Distances are
 * in normal bands, so that those of other models and other machines compare with them.
 *
 * @param stages oldest first; each has about a quarter as many rows as all before it
 */
public record FaultPattern(List<Stage> stages) {
  public static final FaultPattern EMPTY = new FaultPattern(List.of());

  private static final int GROWTH = 4;

  /** A sensor that flags a row by itself is about so many bands from its expected value. */
  private static final double BANDS_AT_THRESHOLD = 2.3;

  /**
   * Some flagged rows that follow each other.
   *
   * @param last the time of the last
   */
  public record Stage(Instant last, int rows, Map<String, Sums> sensors) {
    Stage plus(Stage next) {
      Map<String, Sums> both = new HashMap<>(sensors);
      next.sensors.forEach((sensor, sums) -> both.merge(sensor, sums, Sums::plus));
      return new Stage(next.last, rows + next.rows, both);
    }
  }

  /** Of one sensor's distances. */
  public record Sums(int count, double sum, double squares) {
    public Sums plus(Sums other) {
      return new Sums(count + other.count, sum + other.sum, squares + other.squares);
    }

    double mean() {
      return sum / count;
    }

    double deviation() {
      return Math.sqrt(Math.max(0, squares / count - mean() * mean()));
    }

    double rootMeanSquare() {
      return Math.sqrt(squares / count);
    }
  }

  /** With the alert's next rows, oldest first. Only those that are flagged count. */
  public FaultPattern with(List<Score> rows) {
    List<Stage> all = new ArrayList<>(stages);
    int total = rows();
    for (Score row : rows) {
      if (row.anomalous()) {
        int newest = all.size() - 1;
        if (newest >= 0 && all.get(newest).rows < (total - all.get(newest).rows) / GROWTH) {
          all.set(newest, all.get(newest).plus(stageOf(row)));
        } else {
          all.add(stageOf(row));
        }
        total++;
      }
    }
    return new FaultPattern(List.copyOf(all));
  }

  /** Sensors that get the same name become one. */
  public FaultPattern renamed(UnaryOperator<String> nameOf) {
    List<Stage> renamed = new ArrayList<>();
    for (Stage stage : stages) {
      Map<String, Sums> sensors = new HashMap<>();
      stage.sensors.forEach((name, sums) -> sensors.merge(nameOf.apply(name), sums, Sums::plus));
      renamed.add(new Stage(stage.last, stage.rows, sensors));
    }
    return new FaultPattern(List.copyOf(renamed));
  }

  /** The time of its last flagged row. */
  public Optional<Instant> last() {
    return stages.isEmpty() ? Optional.empty() : Optional.of(stages.get(stages.size() - 1).last);
  }

  int rows() {
    return stages.stream().mapToInt(Stage::rows).sum();
  }

  private static Stage stageOf(Score row) {
    Map<String, Sums> sensors = new HashMap<>();
    for (SensorScore sensor : row.sensors()) {
      // On this scale a spike, or one sensor that is far off, does not drown the rest.
      double distance = FastMath.asinh(inBands(sensor, row));
      if (Double.isFinite(distance)) {
        sensors.put(sensor.signal(), new Sums(1, distance, distance * distance));
      }
    }
    return new Stage(row.time(), 1, sensors);
  }

  /** Where no band is known, the sensor's part of the score stands in. */
  private static double inBands(SensorScore sensor, Score row) {
    double error = sensor.observed() - sensor.expected() - sensor.level().offset();
    return sensor.band() > 0
        ? error / sensor.band()
        : Math.signum(error) * BANDS_AT_THRESHOLD * sensor.share() * row.score() / row.threshold();
  }
}
