package io.m2ad.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words the benchmark's tables. */
final class Markdown {
  private Markdown() {}

  static String head(Stream<String> titles) {
    List<String> all = titles.toList();
    return line(all.stream()) + "\n|" + " --- |".repeat(all.size());
  }

  static String head(String... titles) {
    return head(Arrays.stream(titles));
  }

  static String line(Stream<String> cells) {
    return cells.collect(Collectors.joining(" | ", "| ", " |"));
  }

  static String line(String... cells) {
    return line(Arrays.stream(cells));
  }

  /** A figure that does not exist is left empty. */
  static String figure(String format, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
  }
}
