package io.m2ad.edge;

import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Json;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Bounds the newest values in a report, which the server stores whole. */
final class ReportedValues {
  static final int MOST_PER_INPUT = 100;
  static final int MOST_BYTES = 32 << 10;

  private ReportedValues() {}

  /** For each input. */
  static List<Integer> counts(List<AgentReport.Input> inputs) {
    return inputs.stream().map(input -> valuesOf(input).size()).toList();
  }

  /**
   * With the values that fit. They take at most half of what the rest of the report leaves free,
   * since the units need room too. The inputs take turns, so that a large one crowds out no other.
   */
  static AgentReport fitted(AgentReport report, int largestBytes) {
    List<AgentReport.Input> inputs = report.inputs();
    int[] taken = new int[inputs.size()];
    int rest = Json.encode(withFirst(report, taken).withUnits(null)).length;
    int room = Math.min(MOST_BYTES, (largestBytes - rest) / 2);
    for (int turn = 0; turn < MOST_PER_INPUT; turn++) {
      for (int i = 0; i < taken.length && room > 0; i++) {
        List<AgentReport.Value> values = valuesOf(inputs.get(i));
        if (turn < values.size()) {
          room -= Json.encode(values.get(turn)).length + ",".length();
          taken[i] += room < 0 ? 0 : 1;
        }
      }
    }
    return withFirst(report, taken);
  }

  private static AgentReport withFirst(AgentReport report, int[] counts) {
    List<AgentReport.Input> inputs = report.inputs();
    return report.withInputs(
        IntStream.range(0, counts.length)
            .mapToObj(i -> inputs.get(i).withNewest(valuesOf(inputs.get(i)).subList(0, counts[i])))
            .toList());
  }

  private static List<AgentReport.Value> valuesOf(AgentReport.Input input) {
    return Objects.requireNonNullElse(input.newest(), List.of());
  }
}
