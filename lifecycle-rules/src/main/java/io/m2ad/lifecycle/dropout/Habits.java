package io.m2ad.lifecycle.dropout;

import io.m2ad.core.detector.Detector;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Quiet;
import io.m2ad.core.screening.Screening;
import io.m2ad.core.series.Row;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.journal.Journal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What an asset's data was like in training, so that a nightly gap or a steady set point is no
 * news.
 *
 * @param rowGap how many intervals in a row usually pass with no row at all
 * @param gaps for each signal, how many rows in a row usually lack it
 * @param runs for each sensor that varied, the most rows for which it held one value
 * @param passedOver the signals that had enough numbers, and that the training left out all the
 *     same
 */
public record Habits(
    long rowGap, Map<String, Long> gaps, Map<String, Long> runs, Set<String> passedOver) {
  /** No signal is silent before so many rows in a row lack it. */
  public static final int LEAST_SILENT_ROWS = 6;

  /** Twice what a training needs of a sensor, since it does not use every row. */
  public static final int AMPLE_VALUES = 100;

  private static final int STUCK_FACTOR = 3;

  /** Habits that an earlier release stored have no {@code passedOver}. */
  public Habits {
    passedOver = Objects.requireNonNullElse(passedOver, Set.of());
  }

  public Habits(long rowGap, Map<String, Long> gaps, Map<String, Long> runs) {
    this(rowGap, gaps, runs, Set.of());
  }

  /** From all the stored rows of the model's span, quiet ones too. */
  public static Habits of(List<Row> all, Journal journal, Model model) {
    Quiet quiet = new Quiet(journal.maintenance(), model.manifest().definition().off());
    Detector detector = model.detector();
    List<Row> judged = all.stream().filter(row -> !quiet.covers(row)).toList();
    Map<String, Long> gaps = new TreeMap<>();
    Map<String, Long> runs = new TreeMap<>();
    Stream.concat(detector.sensors().stream(), detector.covariates().stream())
        .forEach(signal -> gaps.put(signal, usualGap(judged, signal)));
    for (String sensor : detector.sensors()) {
      double[] values =
          judged.stream()
              .filter(row -> !journal.isStuck(sensor, row.time()))
              .mapToDouble(row -> row.number(sensor))
              .filter(Double::isFinite)
              .toArray();
      long longest = longestRun(values);
      if (longest < values.length) {
        runs.put(sensor, longest);
      }
    }
    return new Habits(
        recurring(
            IntStream.range(1, all.size())
                .mapToLong(t -> journal.interval().gap(all.get(t - 1).time(), all.get(t).time()))),
        gaps,
        runs,
        passedOver(judged, journal, model, gaps.keySet()));
  }

  /** What is usual here or on a sibling; {@code ownName} translates the sibling's signals. */
  public Habits or(Habits sibling, UnaryOperator<String> ownName) {
    Map<String, Long> anyGaps = new TreeMap<>(gaps);
    sibling.gaps.forEach(
        (name, gap) ->
            anyGaps.computeIfPresent(ownName.apply(name), (any, own) -> Math.max(own, gap)));
    Map<String, Long> anyRuns = new TreeMap<>(runs);
    sibling.runs.forEach(
        (name, run) ->
            anyRuns.computeIfPresent(ownName.apply(name), (any, own) -> Math.max(own, run)));
    Set<String> anyPassedOver = new TreeSet<>(passedOver);
    sibling.passedOver.stream()
        .map(ownName)
        .filter(name -> !gaps.containsKey(name))
        .forEach(anyPassedOver::add);
    return new Habits(Math.max(rowGap, sibling.rowGap), anyGaps, anyRuns, anyPassedOver);
  }

  /** Such as a counter. One that the definition ignored then is new once it no longer does. */
  private static Set<String> passedOver(
      List<Row> rows, Journal journal, Model model, Set<String> learnt) {
    Map<String, Integer> values = new TreeMap<>();
    for (Row row : rows) {
      row.numbers()
          .forEach(
              (signal, value) -> {
                if (!learnt.contains(signal)
                    && Screening.mayBeMeasured(value)
                    && !journal.isStuck(signal, row.time())) {
                  values.merge(signal, 1, Integer::sum);
                }
              });
    }
    model.manifest().definition().ignore().forEach(values::remove);
    values.values().removeIf(count -> count < AMPLE_VALUES);
    return new TreeSet<>(values.keySet());
  }

  /** The rows without it after which a signal is silent. */
  long silentAfter(String signal) {
    return Math.max(LEAST_SILENT_ROWS, 2 * gaps.getOrDefault(signal, 0L));
  }

  /** The rows with one value after which a sensor is stuck. One that never varied never is. */
  long stuckAfter(String signal) {
    Long longest = runs.get(signal);
    return longest == null ? Long.MAX_VALUE : Math.max(Rows.BLOCK, STUCK_FACTOR * longest);
  }

  private static long usualGap(List<Row> rows, String signal) {
    int[] present = IntStream.range(0, rows.size()).filter(t -> rows.get(t).has(signal)).toArray();
    return recurring(
        IntStream.range(1, present.length).mapToLong(i -> present[i] - present[i - 1] - 1L));
  }

  /** The second longest, as one outage is no habit. */
  private static long recurring(LongStream gaps) {
    long[] sorted = gaps.sorted().toArray();
    return sorted.length < 2 ? 0 : sorted[sorted.length - 2];
  }

  private static long longestRun(double[] values) {
    long longest = 0;
    long run = 0;
    for (int t = 0; t < values.length; t++) {
      run = t > 0 && values[t] == values[t - 1] ? run + 1 : 1;
      longest = Math.max(longest, run);
    }
    return longest;
  }
}
