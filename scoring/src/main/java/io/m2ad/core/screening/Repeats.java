package io.m2ad.core.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How a signal repeats its values by habit.
 *
 * @param limit the repeats that chance does not explain; 0 if the signal often holds still
 * @param resting the values besides 0 at which it often stays
 */
record Repeats(int limit, List<Double> resting) {
  /** One repeat never proves a frozen feed. */
  static final int FEWEST = 2;

  /** The repeats before one signal alone is called stuck. */
  static final int FEWEST_ALONE = 23;

  private static final double CHANCE = 1e-6;
  private static final int LEAST_LIMIT = 2 * FEWEST;
  private static final int GREATEST_LIMIT = 48;

  /** A signal with fewer is a state or a set point. */
  private static final int LEAST_DIFFERENT_VALUES = 8;

  /** So many long stays at one value make it a place of rest. */
  private static final int STAYS_OF_A_REST = 3;

  /** So many long stays at any values are the signal's nature. */
  private static final int STAYS_OF_A_HABIT = 6;

  private record Run(double value, int repeats) {}

  /**
   * @param numbers in order of time, without gaps
   * @param habitual whether long runs that recur raise the limit
   */
  static Repeats of(double[] numbers, boolean habitual) {
    if (!isVaried(numbers)) {
      return new Repeats(0, List.of());
    }
    List<Run> runs = new ArrayList<>();
    int byChance = Math.max(LEAST_LIMIT, limitOf(repeatsOfRuns(numbers, runs)));
    List<Double> resting =
        runs.stream()
            .filter(run -> run.repeats >= byChance)
            .collect(Collectors.groupingBy(Run::value, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .filter(stays -> stays.getValue() >= STAYS_OF_A_REST)
            .map(Map.Entry::getKey)
            .toList();
    int[] others =
        runs.stream()
            .filter(run -> !resting.contains(run.value))
            .mapToInt(Run::repeats)
            .sorted()
            .toArray();
    int limit =
        habitual && others.length >= STAYS_OF_A_HABIT
            ? Math.max(byChance, 2 * others[others.length - STAYS_OF_A_HABIT])
            : byChance;
    return limit > GREATEST_LIMIT ? new Repeats(0, List.of()) : new Repeats(limit, resting);
  }

  private static boolean isVaried(double[] numbers) {
    Set<Double> different = new HashSet<>();
    for (int t = 0; t < numbers.length && different.size() < LEAST_DIFFERENT_VALUES; t++) {
      if (numbers[t] != 0) {
        different.add(numbers[t]);
      }
    }
    return different.size() >= LEAST_DIFFERENT_VALUES;
  }

  /** Sorted, and without runs of 0. Most runs are of one row, so only the others are listed. */
  private static int[] repeatsOfRuns(double[] numbers, List<Run> longer) {
    int count = 0;
    for (int from = 0, t = 1; t <= numbers.length; t++) {
      if (t == numbers.length || numbers[t] != numbers[from]) {
        if (numbers[from] != 0) {
          count++;
          if (t - from > 1) {
            longer.add(new Run(numbers[from], t - from - 1));
          }
        }
        from = t;
      }
    }
    int[] repeats = new int[count];
    int single = count - longer.size();
    for (int i = single; i < count; i++) {
      repeats[i] = longer.get(i - single).repeats;
    }
    Arrays.sort(repeats, single, count);
    return repeats;
  }

  /**
   * The repeats that would come once in a million runs. Runs are counted, and not rows, so that a
   * long freeze in the history weighs no more than one chance repeat.
   *
   * @param sorted each run's repeats
   */
  static int limitOf(int[] sorted) {
    int repeated = 0;
    for (int repeats : sorted) {
      repeated += repeats > 0 ? 1 : 0;
    }
    double share = Math.min(0.5, (repeated + 0.5) / (sorted.length + 1));
    int usual = sorted.length == 0 ? 0 : sorted[sorted.length * 19 / 20];
    return Math.max(
        Math.max(FEWEST, 5 * usual), (int) Math.ceil(Math.log(CHANCE) / Math.log(share)));
  }
}
