package io.m2ad.core.screening;

import static io.m2ad.core.screening.Pumps.SENSORS;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.KnownCodes;
import io.m2ad.core.series.Medians;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.SignalColumn;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.series.Sorting;
import io.m2ad.core.settings.AssetDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each quick way of screening a history gives what the plain way gives. */
class ShortcutsTest {
  private final Random random = new Random(1);

  @Test
  void aRemainderIsTheSortedRest() {
    for (int trial = 0; trial < 200; trial++) {
      double[] all = random.ints(30, 0, 12).asDoubleStream().toArray();
      int split = random.nextInt(all.length);
      double[] rest = Sorting.copyOf(Arrays.copyOfRange(all, split, all.length));
      Remainder remainder =
          new Remainder(Sorting.copyOf(all), Sorting.copyOf(Arrays.copyOf(all, split)));
      assertThat(IntStream.range(0, remainder.size()).mapToDouble(remainder::get).toArray())
          .isEqualTo(rest);
      assertThat(remainder.rankOf(5))
          .isEqualTo(
              Arrays.stream(rest).map(value -> value < 5 ? 1 : value == 5 ? 0.5 : 0).sum()
                  / rest.length);
    }
  }

  @Test
  void theCodesAmongSortedNumbersAreThoseOfEach() {
    double[] sorted = {-1e30, -1e20, -1000, -999.25, -999, 0, 32.767, 33, 65_535, 1e20, 1e21, 1e30};
    assertThat(KnownCodes.among(sorted))
        .hasSize(8)
        .isEqualTo(Arrays.stream(sorted).filter(KnownCodes::has).toArray());
  }

  @Test
  void farFromZeroIsByTheMedianStep() {
    for (int trial = 0; trial < 2000; trial++) {
      double[] values = random.doubles(2 + random.nextInt(6), 10, 18).toArray();
      SignalColumn.Builder column = new SignalColumn.Builder();
      IntStream.range(0, values.length).forEach(row -> column.add(row, values[row]));
      double[] steps =
          IntStream.range(1, values.length)
              .mapToDouble(t -> Math.abs(values[t] - values[t - 1]))
              .toArray();
      assertThat(new Column("x", true, column.build(), values.length).isFarFromZero())
          .isEqualTo(Arrays.stream(values).min().orElseThrow() > 4 * Medians.of(steps));
    }
  }

  @Test
  void screenedColumnsAreTheScreenedRows() {
    List<Row> rows = Pumps.running(1);
    Pumps.set(rows, List.of("flow"), -999, t -> t % 47 == 9);
    Pumps.freeze(rows, SENSORS, 200, 230);
    IntStream.range(0, rows.size()).forEach(t -> rows.get(t).numbers().put("hours", 100.0 + t));
    Screening byRows = Pumps.screened(rows);
    ScreenedColumns bySignal =
        ScreenedColumns.of(
            SignalColumns.of(new Series(Interval.HOUR, rows)), AssetDefinition.DEFAULT);
    assertThat(bySignal.findings()).hasSizeGreaterThan(2).isEqualTo(byRows.findings());
    assertThat(bySignal.cleaned())
        .usingRecursiveComparison()
        .isEqualTo(SignalColumns.of(byRows.cleaned()));
  }
}
