package io.m2ad.edge;

import static io.m2ad.edge.Rig.X;
import static io.m2ad.edge.Rig.Y;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.AgentReport.Value;
import io.m2ad.protocol.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewestValuesTest {
  @TempDir Path folder;

  private static AgentReport reportOf(int... signals) {
    List<AgentReport.Input> inputs =
        IntStream.of(signals)
            .mapToObj(
                count ->
                    new AgentReport.Input("plc", "ok", null, count, count, 0, 0, 0, null, null)
                        .withNewest(
                            Collections.nCopies(
                                count, new Value("pump", "ü".repeat(60), 1.5, null, "", Rig.TEN))))
            .toList();
    return new AgentReport(
        "gateway",
        "test",
        Rig.TEN,
        Rig.TEN,
        Duration.ZERO,
        List.of(),
        List.of(),
        new AgentReport.Backlog(0, null, 0, 0, null, 0),
        inputs,
        null);
  }

  @Test
  void theNewestGoodReadingIsReportedAfterScaling() throws IOException {
    Rig rig = new Rig(folder).start(30);
    Target scaled = Rig.target("signal: power, scale: 0.5, unit: kW");
    Target held = Rig.target("signal: level, hold: true");
    rig.first.sample(scaled, 20, 25).sample(scaled, 10, 99).sample(scaled, 25, "");
    rig.first.sample(Y, 21, "idle").sample(held, 22, 7).sample(X, 23, "");
    rig.collect();

    assertThat(rig.report().newest())
        .containsExactly(
            new Value("pump", "power", 12.5, null, "kW", Rig.at(20)),
            new Value("pump", "y", null, "idle", "", Rig.at(21)),
            new Value("pump", "level", 7.0, null, "", Rig.at(22)));
  }

  @Test
  void aReadingThatIsDatedAheadDoesNotStay() throws IOException {
    Rig rig = new Rig(folder).start(30);
    rig.first.sample(X, 38, 1).sample(X, 29, 2);
    rig.collect();

    assertThat(rig.report().newest()).extracting(Value::value).containsExactly(2.0);
  }

  @Test
  void anInputReportsOnlyItsFirstSignals() throws IOException {
    Rig rig = new Rig(folder).start(30);
    IntStream.range(0, 150).forEach(i -> rig.first.sample(Target.plain("pump", "s" + i), 1, i));
    rig.collect();

    assertThat(rig.report().signals()).isEqualTo(150);
    assertThat(requireNonNull(rig.report().newest())).hasSize(ReportedValues.MOST_PER_INPUT);
  }

  @Test
  void valuesNeverMakeAReportTooLargeAndNoInputCrowdsOutAnother() {
    AgentReport whole = reportOf(100, 100, 100, 2);
    int bare = Json.encode(reportOf(0, 0, 0, 0)).length + 20;

    for (int limit : List.of(bare, 2000, 8000, AgentReport.LARGEST_BYTES)) {
      assertThat(Json.encode(ReportedValues.fitted(whole, limit)).length)
          .isLessThanOrEqualTo(Math.min(limit, bare + ReportedValues.MOST_BYTES));
    }
    assertThat(ReportedValues.counts(ReportedValues.fitted(whole, 8000).inputs()))
        .endsWith(2)
        .allMatch(count -> count >= 2 && count < 10);
    assertThat(ReportedValues.fitted(reportOf(100, 2), AgentReport.LARGEST_BYTES))
        .isEqualTo(reportOf(100, 2));
  }
}
