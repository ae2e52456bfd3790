package io.m2ad.lifecycle.diagnosis;

import io.m2ad.core.calibration.SignalPath;
import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.diagnosis.Diagnosis.Sign;
import io.m2ad.lifecycle.diagnosis.Observation.Reading;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a failing sensor from a failing machine. To blame the sensor for a real fault is the worse
 * mistake, so that takes a sign which a machine hardly gives.
 */
public final class SensorOrMachine {
  private static final int LEAST_ROWS = 3;
  private static final int LEAST_ROWS_BEFORE = 12;
  private static final int LEAST_REPEATS = 8;
  private static final int LEAST_SPIKES = 3;

  /** A spike is so many times the usual step, and the band. */
  private static final double SPIKE = 3;

  /** Out of range is so many times the span of the earlier readings away from them. */
  private static final double SPANS = 8;

  /** The newest rows that show whether other sensors are off too. */
  private static final int RECENT = 12;

  private static final double LEAST_SHARE = 0.1;
  private static final int MOST_NAMED = 3;

  private static final Map<String, Double> ABSOLUTE_ZERO =
      Map.of("°C", -273.15, "degC", -273.15, "°F", -459.67, "degF", -459.67);

  private final Evidence evidence;
  private final Labels labels;
  private final String signal;
  private final String name;
  private final Trace before;
  private final List<Observation> lately;

  /** Those of other probes. The summaries of one probe fail with it. */
  private final List<String> others;

  private final List<String> alsoOff;
  private final Optional<Jump> jump;

  private SensorOrMachine(Evidence evidence, Labels labels) {
    this.evidence = evidence;
    this.labels = labels;
    this.signal = evidence.signal();
    this.name = labels.name(signal);
    this.before = Trace.of(signal, evidence.before());
    this.lately = evidence.lately();
    List<Observation> recent = lately.subList(Math.max(0, lately.size() - RECENT), lately.size());
    this.others =
        recent.stream()
            .flatMap(row -> row.sensors().keySet().stream())
            .distinct()
            .filter(other -> !probeOf(other).equals(probeOf(evidence.signal())))
            .sorted()
            .toList();
    this.alsoOff =
        others.stream()
            .filter(other -> isOff(Trace.of(other, evidence.before()), Trace.of(other, recent)))
            .sorted(
                Comparator.comparingDouble(
                    other -> -Trace.of(other, recent).median(Reading::share)))
            .toList();
    this.jump = Jump.in(signal, evidence.onset());
  }

  public static Diagnosis of(Evidence evidence, Labels labels) {
    if (evidence.lately().isEmpty()) {
      return tooEarly();
    }
    SensorOrMachine test = new SensorOrMachine(evidence, labels);
    return test.impossible()
        .or(test::stuck)
        .or(test::outOfRange)
        .or(test::spiking)
        .or(test::loneJump)
        .orElseGet(test::machine);
  }

  /** For an alert whose rows are not at hand. */
  public static Diagnosis tooEarly() {
    return new Diagnosis(
        Sign.TOO_FEW_ROWS, "There are too few scored rows in which the machine ran.");
  }

  /** For a data-quality alert of this type; null if it says nothing of a sensor. */
  public static @Nullable Diagnosis ofTrouble(String type) {
    return switch (type) {
      case "stuck-sensor" ->
          new Diagnosis(Sign.STUCK, "It repeats one value, which it did not do in the history.");
      case "silent-sensor" ->
          new Diagnosis(
              Sign.SILENT,
              "It gives no measurement, while the asset's rows go on. Check it and its link.");
      default -> null;
    };
  }

  private static Object probeOf(String signal) {
    return SignalPath.isFullName(signal) ? SignalPath.of(signal) : signal;
  }

  /**
   * A failing sensor spoils the expected values that lean on it. So another one counts only if the
   * score blames it too, or if its own readings have left their range.
   */
  private static boolean isOff(Trace earlier, Trace now) {
    double error = now.median(Reading::error);
    double level = now.median(Reading::observed);
    double band = now.band();
    boolean outside =
        earlier.size() >= LEAST_ROWS_BEFORE
            && (error > 0 ? level > earlier.highest() + band : level < earlier.lowest() - band);
    boolean blamed = now.median(Reading::share) >= LEAST_SHARE;
    return band > 0 ? Math.abs(error) > band && (blamed || outside) : blamed && outside;
  }

  private Optional<Diagnosis> impossible() {
    Double zero = ABSOLUTE_ZERO.get(Objects.requireNonNullElse(labels.unit(signal), ""));
    double lowest = Trace.of(signal, lately).lowest();
    return zero != null && lowest < zero
        ? found(
            Sign.OUT_OF_RANGE,
            "%s has read %s, which is below absolute zero."
                .formatted(name, labels.value(signal, lowest)))
        : Optional.empty();
  }

  private Optional<Diagnosis> stuck() {
    List<Observation> rows = evidence.withSignal(evidence.newest().stream());
    Trace newest = Trace.of(signal, rows);
    double value = newest.observed(rows.size() - 1);
    int from = rows.size() - 1;
    while (from > 0 && newest.observed(from - 1) == value) {
      from--;
    }
    List<Observation> frozen = rows.subList(from, rows.size());
    Trace alive =
        new Trace(
            Trace.of(signal, evidence.before()).readings().stream()
                .takeWhile(reading -> reading.observed() != value)
                .toList());
    Trace usual = alive.size() >= LEAST_ROWS_BEFORE ? alive : before;
    if (frozen.size() < LEAST_REPEATS
        || usual.size() < LEAST_ROWS_BEFORE
        || !(usual.step(0.25) > 0)
        || (!others.isEmpty()
            && others.stream().noneMatch(other -> Trace.of(other, frozen).step(0.5) > 0))) {
      return Optional.empty();
    }
    // A valve at its stop, an empty tank or a tripped pump holds still too.
    boolean atAnEnd = value == 0 || value < usual.lowest() || value > usual.highest();
    if (atAnEnd && (!alsoOff.isEmpty() || jump.filter(this::isShared).isPresent())) {
      return Optional.empty();
    }
    return value == 0
        ? found(
            Sign.NONE,
            "%s reads exactly 0. A broken wire gives that, and so does a part that has stopped."
                .formatted(name))
        : found(
            Sign.STUCK,
            "%s has read exactly %s for %s%d rows. Before, it changed in most rows."
                .formatted(
                    name,
                    labels.value(signal, value),
                    from == 0 ? "at least " : "",
                    frozen.size()));
  }

  private Optional<Diagnosis> outOfRange() {
    return jump.filter(this::isAlone)
        .flatMap(
            found -> {
              Trace earlier = Trace.of(signal, found.before());
              double value = Trace.of(signal, found.after()).observed(0);
              double span = Math.max(earlier.highest() - earlier.lowest(), earlier.band());
              // A steady reading has a tiny span, so the jump must also dwarf the reading itself.
              return Math.abs(found.size()) > SPANS * span
                      && Math.abs(found.size()) > 1.5 * Math.abs(earlier.median(Reading::observed))
                      && found.isSettled()
                  ? found(
                      Sign.OUT_OF_RANGE,
                      "%s went to %s in one row, after readings from %s to %s. No other sensor moved with it."
                          .formatted(
                              name,
                              labels.value(signal, value),
                              Words.number(earlier.lowest(), earlier.highest()),
                              labels.value(signal, earlier.highest(), earlier.lowest())))
                  : Optional.empty();
            });
  }

  private Optional<Diagnosis> spiking() {
    List<Observation> rows = evidence.withSignal(evidence.newest().stream());
    Trace trace = Trace.of(signal, rows);
    double usual = Math.max(before.band(), before.step(0.75));
    if (before.size() < LEAST_ROWS_BEFORE || !(usual > 0) || !alsoOff.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> spikes =
        IntStream.range(1, rows.size() - 1)
            .filter(at -> spikeAt(trace, at) > SPIKE * usual)
            .boxed()
            .toList();
    long lone = spikes.stream().filter(at -> !othersSpike(rows.subList(at - 1, at + 2))).count();
    return lone >= LEAST_SPIKES
            && 3 * lone >= 2L * spikes.size()
            && Math.abs(trace.median(Reading::error)) <= usual
        ? found(
            Sign.SPIKING,
            "%s has leapt away for one row and come back %d times in %d rows, by up to %s. It reads as expected between, and no other sensor leapt with it."
                .formatted(
                    name,
                    lone,
                    rows.size(),
                    labels.distance(
                        signal,
                        spikes.stream().mapToDouble(at -> spikeAt(trace, at)).max().orElseThrow())))
        : Optional.empty();
  }

  /** How far a reading stands from its two neighbours, if they agree; else 0. */
  private static double spikeAt(Trace trace, int at) {
    double out = trace.observed(at) - trace.observed(at - 1);
    double back = trace.observed(at) - trace.observed(at + 1);
    double height = Math.min(Math.abs(out), Math.abs(back));
    return out * back > 0 && Math.abs(out - back) < height / 2 ? height : 0;
  }

  private boolean othersSpike(List<Observation> three) {
    return others.stream()
        .anyMatch(
            other -> {
              Trace trace = Trace.of(other, three);
              Trace earlier = Trace.of(other, evidence.before());
              return trace.size() == three.size()
                  && spikeAt(trace, 1) > Math.max(earlier.band(), earlier.step(0.95));
            });
  }

  private Optional<Diagnosis> loneJump() {
    return jump.filter(Jump::isSettled)
        .filter(this::isAlone)
        .filter(found -> trend().filter(ErrorTrend::gradual).isEmpty())
        .map(
            found -> {
              List<String> witnesses = others.stream().filter(found::isContradictedBy).toList();
              String what =
                  "%s jumped %s by %s in one row"
                      .formatted(
                          name,
                          found.size() > 0 ? "up" : "down",
                          labels.distance(signal, found.size()));
              return witnesses.isEmpty()
                  ? new Diagnosis(
                      Sign.NONE,
                      what + ", and no other sensor follows it closely enough to check that.")
                  : new Diagnosis(
                      Sign.LONE_JUMP,
                      "%s. %s, which had moved with it until then, did not."
                          .formatted(what, named(witnesses)));
            });
  }

  private boolean isAlone(Jump found) {
    return !others.isEmpty() && alsoOff.isEmpty() && !isShared(found);
  }

  private boolean isShared(Jump found) {
    return others.stream().anyMatch(found::isSharedBy);
  }

  private Diagnosis machine() {
    if (lately.size() < LEAST_ROWS) {
      return tooEarly();
    }
    if (!alsoOff.isEmpty()) {
      return new Diagnosis(
          Sign.SEVERAL_SENSORS,
          "%s is not alone: %s %s away from expected too."
              .formatted(name, named(alsoOff), alsoOff.size() == 1 ? "is" : "are"));
    }
    if (trend().filter(ErrorTrend::gradual).isPresent()) {
      return new Diagnosis(
          Sign.GRADUAL,
          name
              + " has moved by degrees, as with wear, and is not stuck or spiking. A sensor that"
              + " slowly drifts would look the same.");
    }
    return before.size() < LEAST_ROWS_BEFORE
        ? tooEarly()
        : new Diagnosis(
            Sign.NONE,
            others.isEmpty()
                ? "There is no other sensor to check %s against.".formatted(name)
                : "Only %s is clearly off, and it shows no sign of a failing sensor, nor a trend."
                    .formatted(name));
  }

  private Optional<ErrorTrend> trend() {
    return ErrorTrend.of(signal, evidence.probed(), evidence.newest());
  }

  private String named(List<String> signals) {
    List<String> names =
        Stream.concat(
                signals.stream().limit(MOST_NAMED).map(labels::name),
                Stream.of(signals.size() - MOST_NAMED)
                    .filter(more -> more > 0)
                    .map(more -> more + " more"))
            .toList();
    int last = names.size() - 1;
    return last == 0
        ? names.get(0)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  private static Optional<Diagnosis> found(Sign sign, String reason) {
    return Optional.of(new Diagnosis(sign, reason));
  }
}
