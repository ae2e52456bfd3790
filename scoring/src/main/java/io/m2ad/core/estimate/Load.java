package io.m2ad.core.estimate;

import io.m2ad.core.estimate.Conditions.Mode;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.settings.ModeSettings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How hard a running machine works: what most of its sensors follow together.
 *
 * @param gauges the covariate that shows it best or else a few sensors; none if nothing does
 * @param cuts the loads between its operating modes
 * @param explainsAll whether the gauges are sensors, and nearly all others follow them
 */
record Load(List<Gauge> gauges, double[] cuts, boolean explainsAll) {

  private static final Load NONE = new Load(List.of(), new double[0], false);

  /** The shares of the sensors' variance that make a load, and one that explains all. */
  private static final double SOME = 0.35;

  private static final double NEARLY_ALL = 0.7;
  private static final double GAUGE_CORRELATION = 0.75;
  private static final int LEAST_SENSORS = 3;
  private static final int MOST_SENSORS = 5;

  /** Three modes must leave under this share of the variance that two leave. */
  private static final double THIRD_MODE = 0.25;

  private static final int ROUNDS = 30;

  /** A signal whose value is about {@code mean + slope * load}. */
  record Gauge(int signal, double mean, double slope) {}

  /** As a person has set it, unless the history has no numbers of that signal. */
  static Load of(Inputs inputs, Moments moments, List<double[]> rows, ModeSettings settings) {
    for (int i = 0; i < inputs.signals().size(); i++) {
      SignalScale signal = inputs.signals().get(i);
      if (signal.signal().equals(settings.by())) {
        List<Gauge> gauge = List.of(new Gauge(i, 0, 1));
        return settings.cuts().isEmpty()
            ? new Load(gauge, new double[0], false).parted(rows)
            : new Load(gauge, settings.cuts().stream().mapToDouble(signal::scale).toArray(), false);
      }
    }
    return found(inputs, moments, rows);
  }

  private static Load found(Inputs inputs, Moments moments, List<double[]> rows) {
    double[] following = followingOf(inputs, moments);
    double explained =
        Arrays.stream(following, 0, inputs.sensors()).map(r -> r * r).average().orElseThrow();
    List<Integer> chosen = best(following, inputs.sensors(), following.length, 1);
    boolean bySensors = chosen.isEmpty();
    if (bySensors) {
      chosen = best(following, 0, inputs.sensors(), MOST_SENSORS);
    }
    if (explained < SOME || (bySensors && chosen.size() < LEAST_SENSORS)) {
      return NONE;
    }
    // A covariate that is a load rises with it.
    double sign = bySensors ? 1 : Math.signum(following[chosen.get(0)]);
    return new Load(
            chosen.stream()
                .map(
                    i ->
                        new Gauge(
                            i,
                            moments.means()[i],
                            sign * following[i] * Math.sqrt(moments.covariance()[i][i])))
                .toList(),
            new double[0],
            bySensors && explained > NEARLY_ALL)
        .parted(rows);
  }

  private Load parted(List<double[]> rows) {
    Sorted loads = Sorted.of(rows.stream().mapToDouble(this::in).toArray());
    Parts two = Parts.of(loads, 2);
    Parts three = Parts.of(loads, 3);
    return new Load(
        gauges, (three.variance < THIRD_MODE * two.variance ? three : two).cuts, explainsAll);
  }

  /** By its best gauge. */
  Optional<LoadBounds> bounds(Inputs inputs) {
    return gauges.stream()
        .findFirst()
        .map(
            best ->
                new LoadBounds(
                    gauges.stream()
                        .map(gauge -> inputs.signals().get(gauge.signal).signal())
                        .toList(),
                    Arrays.stream(cuts)
                        .mapToObj(
                            cut ->
                                inputs
                                    .signals()
                                    .get(best.signal)
                                    .unscale(best.mean + best.slope * cut))
                        .toList(),
                    best.slope > 0));
  }

  /** Each signal's correlation with the sensors' first principal component. */
  private static double[] followingOf(Inputs inputs, Moments moments) {
    int sensors = inputs.sensors();
    double[][] correlations = new double[inputs.signals().size()][sensors];
    for (int i = 0; i < correlations.length; i++) {
      for (int k = 0; k < sensors; k++) {
        correlations[i][k] = moments.correlation(i, k);
      }
    }
    double[] following = new double[correlations.length];
    Arrays.setAll(following, i -> 1 + 1.0 / (i + 1));
    for (int round = 0; round < ROUNDS; round++) {
      double[] weights = Arrays.copyOf(following, sensors);
      Arrays.setAll(
          following,
          i -> IntStream.range(0, sensors).mapToDouble(k -> correlations[i][k] * weights[k]).sum());
      double spread =
          Math.sqrt(IntStream.range(0, sensors).mapToDouble(k -> following[k] * weights[k]).sum());
      Arrays.setAll(following, i -> spread > 0 ? following[i] / spread : 0);
    }
    double sign = Arrays.stream(following, 0, sensors).sum() < 0 ? -1 : 1;
    return Arrays.stream(following).map(r -> sign * r).toArray();
  }

  private static List<Integer> best(double[] following, int from, int to, int most) {
    return IntStream.range(from, to)
        .filter(i -> Math.abs(following[i]) > GAUGE_CORRELATION)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(following[i])))
        .limit(most)
        .toList();
  }

  /** Loads parted by k-means, and the variance that is left within the parts. */
  private record Parts(double[] cuts, double variance) {

    static Parts of(Sorted loads, int count) {
      double[] cuts = new double[count - 1];
      double span = loads.at(0.99) - loads.at(0.01);
      Arrays.setAll(cuts, i -> loads.at(0.01) + span * (i + 1) / count);
      double[] means = new double[count];
      for (int round = 0; round < ROUNDS; round++) {
        double[] sizes = new double[count];
        Arrays.fill(means, 0);
        for (double load : loads.values()) {
          int part = partOf(load, cuts);
          means[part] += (load - means[part]) / ++sizes[part];
        }
        if (Arrays.stream(sizes).anyMatch(size -> size == 0)) {
          return new Parts(cuts, Double.POSITIVE_INFINITY);
        }
        Arrays.setAll(cuts, i -> (means[i] + means[i + 1]) / 2);
      }
      return new Parts(
          cuts,
          Arrays.stream(loads.values())
              .map(load -> Math.pow(load - means[partOf(load, cuts)], 2))
              .sum());
    }
  }

  private static int partOf(double load, double[] cuts) {
    int part = 0;
    while (part < cuts.length && load > cuts[part]) {
      part++;
    }
    return part;
  }

  /** The median of the gauges that a row has, so that one faulty sensor does not move it. */
  private double in(double[] terms) {
    double[] loads = new double[gauges.size()];
    int count = 0;
    for (Gauge gauge : gauges) {
      if (!Double.isNaN(terms[gauge.signal])) {
        loads[count++] = (terms[gauge.signal] - gauge.mean) / gauge.slope;
      }
    }
    Arrays.sort(loads, 0, count);
    return count == 0 ? Double.NaN : loads[count / 2];
  }

  Mode modeOf(double[] terms) {
    double load = in(terms);
    if (Double.isNaN(load)) {
      return Mode.RUNNING;
    }
    int part = partOf(load, cuts);
    return part == 0 ? Mode.LIGHT_LOAD : part == cuts.length ? Mode.HEAVY_LOAD : Mode.MEDIUM_LOAD;
  }

  /** How far every gauge is beyond the history, all in the same sense; 0 unless it explains all. */
  double beyond(Inputs inputs, double[] terms) {
    if (!explainsAll) {
      return 0;
    }
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (Gauge gauge : gauges) {
      double beyond =
          Math.signum(gauge.slope) * inputs.signals().get(gauge.signal).beyond(terms[gauge.signal]);
      lowest = Math.min(lowest, beyond);
      highest = Math.max(highest, beyond);
    }
    return lowest > 0 ? lowest : highest < 0 ? -highest : 0;
  }

  void write(BinaryWriter out) {
    out.putList(gauges, (g, o) -> o.putInt(g.signal).putDouble(g.mean).putDouble(g.slope))
        .putDoubles(cuts)
        .putBoolean(explainsAll);
  }

  static Load read(BinaryReader in) {
    return new Load(
        in.getList(i -> new Gauge(i.getInt(), i.getDouble(), i.getDouble())),
        in.getDoubles(),
        in.getBoolean());
  }
}
