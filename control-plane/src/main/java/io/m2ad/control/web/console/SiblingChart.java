package io.m2ad.control.web.console;

import io.m2ad.control.workflow.overview.SiblingComparison;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value of several machines over time, as paths in a box that is 100 high and one wide for each
 * step.
 */
public record SiblingChart(int width, double low, double high, Line own, List<Line> siblings) {
  /** One machine's. It has gaps where that did not run. */
  public record Line(String asset, String path) {}

  /** Null if there is nothing to draw. */
  static @Nullable SiblingChart of(
      SiblingComparison comparison,
      Function<SiblingComparison.Machine, List<@Nullable Double>> values) {
    DoubleSummaryStatistics range =
        comparison.machines().stream()
            .map(values)
            .flatMap(List::stream)
            .flatMap(Stream::ofNullable)
            .mapToDouble(value -> value)
            .summaryStatistics();
    if (range.getCount() == 0 || comparison.times().size() < 2) {
      return null;
    }
    List<Line> lines =
        comparison.machines().stream()
            .map(machine -> new Line(machine.asset(), pathOf(values.apply(machine), range)))
            .toList();
    return new SiblingChart(
        comparison.times().size() - 1,
        range.getMin(),
        range.getMax(),
        lines.get(0),
        lines.subList(1, lines.size()));
  }

  private static String pathOf(List<@Nullable Double> values, DoubleSummaryStatistics range) {
    double height = range.getMax() / 2 - range.getMin() / 2;
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < values.size(); i++) {
      Double value = values.get(i);
      if (value != null) {
        boolean first = i == 0 || values.get(i - 1) == null;
        double y = height > 0 ? 100 * ((range.getMax() / 2 - value / 2) / height) : 50;
        // A line of no length shows a lone value as a dot.
        path.append(String.format(Locale.ROOT, first ? "M%d %.1fh0" : "L%d %.1f", i, y));
      }
    }
    return path.toString();
  }
}
