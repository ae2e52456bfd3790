package io.m2ad.plots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.ScoredRow;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlotsTest {
  private static final Duration HOUR = Duration.ofHours(1);

  private static ScoredRow row(int hour, String... signals) {
    return new ScoredRow(
        "",
        "",
        Instant.EPOCH.plus(HOUR.multipliedBy(hour)),
        hour,
        10,
        1,
        false,
        1,
        signals.length == 0 ? "off" : null,
        false,
        Stream.of(signals)
            .collect(
                Collectors.toMap(
                    signal -> signal, signal -> new ScoredRow.Sensor(1 / 3.0, 2, 0, 0, 1, 1))));
  }

  @Test
  void aLargeValueKeepsItsSmallChange() {
    List<ScoredRow> rows =
        Stream.of(1, 2)
            .map(
                hour ->
                    new ScoredRow(
                        "",
                        "",
                        Instant.EPOCH.plus(HOUR.multipliedBy(hour)),
                        1,
                        10,
                        1,
                        false,
                        1,
                        null,
                        false,
                        Map.of(
                            "level",
                            new ScoredRow.Sensor(
                                10_000_000 + hour / 100.0, 10_000_000, 0, 0, 1, 1))))
            .toList();
    assertThat(
            Plots.of(rows, HOUR, AssetDefinition.DEFAULT, Map.of(), List.of())
                .sensors()
                .get(0)
                .observed())
        .containsExactly(10_000_000.01, 10_000_000.02);
  }

  @Test
  void missingRowsQuietRowsAndMissingValuesAreGaps() {
    Plots plots =
        Plots.of(
            List.of(row(1, "z", "motor/a/mean"), row(2, "z"), row(3), row(9, "z")),
            HOUR,
            AssetDefinition.DEFAULT,
            Map.of("z", "A"),
            List.of());
    assertThat(plots.times())
        .extracting(second -> second / 3600)
        .containsExactly(1L, 2L, 3L, 4L, 9L);
    assertThat(plots.score()).containsExactly(1.0, 2.0, null, null, 9.0);
    assertThat(plots.sensors())
        .extracting(Plots.Curve::system, Plots.Curve::unit)
        .containsExactly(tuple("default", "A"), tuple("motor", ""));
    assertThat(plots.sensors().get(1).observed())
        .containsExactly(0.3333333, null, null, null, null);
  }

  @Test
  void theBandLiesAboutTheRebasedValueAndIsLeftOutIfNoRowHasOne() {
    ScoredRow banded =
        new ScoredRow(
            "",
            "",
            row(2).time(),
            1,
            10,
            1,
            false,
            1,
            null,
            false,
            Map.of("a", new ScoredRow.Sensor(9, 2, 0, 5, 1, 1, 0.5, null)));
    Plots plots =
        Plots.of(
            List.of(row(1, "a", "b"), banded), HOUR, AssetDefinition.DEFAULT, Map.of(), List.of());
    assertThat(plots.sensors().get(0).expected()).containsExactly(2.0, 2.0);
    assertThat(plots.sensors().get(0).low()).containsExactly(null, 6.5);
    assertThat(plots.sensors().get(0).high()).containsExactly(null, 7.5);
    assertThat(plots.sensors().get(1).low()).isEmpty();
  }

  @Test
  void thinningKeepsEachPartsWorstRowAndNoMoreThanWereAskedFor() {
    WorstPerPart<Integer> worst =
        new WorstPerPart<>(new TimeRange(Instant.EPOCH, row(10).time()), Interval.HOUR, 3);
    IntStream.range(0, 10)
        .forEach(hour -> worst.offer(row(hour).time(), hour == 5 ? 9 : -hour, () -> hour));
    assertThat(worst.kept()).containsExactly(0, 5, 8);
    assertThat(worst.part()).isEqualTo(Duration.ofHours(4));
  }

  @Test
  void aSignalsNameCannotEndTheReportsScript() {
    String name = "</script><script>alert(1)</script>";
    assertThat(
            Report.of(
                name,
                List.of(),
                List.of(),
                Plots.of(
                    List.of(row(1, name)), HOUR, AssetDefinition.DEFAULT, Map.of(), List.of())))
        .contains("alert(1)")
        .doesNotContain("<script>alert")
        .doesNotContain(" src=\"");
  }
}
