package io.m2ad.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The rows from {@code first} to {@code last}, both included. */
record Run(int first, int last) {
  static List<Run> of(boolean[] marks) {
    List<Run> runs = new ArrayList<>();
    for (int t = 0; t < marks.length; t++) {
      if (marks[t]) {
        runs.add(new Run(t > 0 && marks[t - 1] ? runs.remove(runs.size() - 1).first : t, t));
      }
    }
    return runs;
  }

  /** The rows, of so many, that lie under any of the runs. */
  static boolean[] marks(List<Run> runs, int rows) {
    boolean[] marks = new boolean[rows];
    runs.forEach(run -> run.rows(rows).forEach(t -> marks[t] = true));
    return marks;
  }

  Run widened(int by) {
    return new Run(first - by, last + by);
  }

  boolean overlaps(Run other) {
    return first <= other.last && other.first <= last;
  }

  /** Its rows that exist in a series of this length. */
  IntStream rows(int length) {
    return IntStream.rangeClosed(Math.max(0, first), Math.min(length - 1, last));
  }
}
