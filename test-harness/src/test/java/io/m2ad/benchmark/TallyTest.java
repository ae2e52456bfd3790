package io.m2ad.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.benchmark.LabelledAsset.Truth;
import io.m2ad.benchmark.Tally.Count;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TallyTest {
  private static final int ROWS = 1020;
  private static final Truth TWO_ANOMALIES =
      new Truth(Run.marks(List.of(new Run(100, 109), new Run(500, 509)), ROWS), Map.of());

  private static Verdicts flagged(IntStream rows) {
    double[] scores = new double[ROWS];
    rows.forEach(t -> scores[t] = 1);
    return Verdicts.above(0.5, scores);
  }

  @Test
  void oneFoundOneMissedAndOneFalseAlert() {
    Tally tally = Tally.of(TWO_ANOMALIES, flagged(IntStream.of(104, 800, 850)), List.of());
    assertThat(tally.counts())
        .containsAllEntriesOf(
            Map.of(
                Count.FOUND,
                1.0,
                Count.ALERTS,
                2.0,
                Count.FALSE_ALERTS,
                1.0,
                Count.DELAY,
                4.0,
                Count.NORMAL_FLAGGED,
                2.0,
                Count.NORMAL_UNDER_ALERT,
                91.0 + 151));
    assertThat(tally.eventF(1)).isEqualTo(0.5);
    assertThat(tally.guardedF1()).isCloseTo(2 * 0.379 * 0.5 / (0.379 + 0.5), within(1e-12));
    assertThat(tally.pointF1()).isCloseTo(2.0 / 23, within(1e-12));
  }

  @Test
  void aFlagEveryHundredRowsFoolsEventF1AndNotGuardedF1() {
    Tally tally =
        Tally.of(TWO_ANOMALIES, flagged(IntStream.rangeClosed(0, 10).map(i -> 100 * i)), List.of());
    assertThat(List.of(tally.eventF(1), tally.guardedF1())).containsExactly(1.0, 0.0);
  }

  @Test
  void theWideningReachesFiftyRowsAndF05FavoursPrecision() {
    assertThat(Tally.of(TWO_ANOMALIES, flagged(IntStream.of(159)), List.of()).eventF(0.5))
        .isCloseTo(5.0 / 6, within(1e-12));
    assertThat(Tally.of(TWO_ANOMALIES, flagged(IntStream.of(160)), List.of()).eventF(0.5)).isZero();
    assertThat(Tally.of(TWO_ANOMALIES, flagged(IntStream.empty()), List.of()).guardedF1()).isZero();
  }

  @Test
  void averagePrecisionGivesTiesNoAdvantage() {
    boolean[] anomalous = {true, false, true, false};
    assertThat(Tally.averagePrecision(anomalous, new double[] {4, 3, 2, 1}))
        .isCloseTo((1 + 2.0 / 3) / 2, within(1e-12));
    assertThat(Tally.averagePrecision(anomalous, new double[4])).isEqualTo(0.5);
  }

  @Test
  void explanationsAreCountedPerAnomalyAndIpsByItsFlaggedRows() {
    Truth truth =
        new Truth(
            TWO_ANOMALIES.anomalous(),
            Map.of(new Run(100, 109), Set.of("a", "b"), new Run(500, 509), Set.of("b")));
    double[][] blame = new double[ROWS][];
    Arrays.fill(blame, new double[] {3, 1, 2});
    Tally tally =
        Tally.of(
            truth,
            flagged(IntStream.of(100, 101, 102, 500)).blaming(blame),
            List.of("a", "b", "c"));
    assertThat(
            List.of(
                tally.ratio(Count.TOP_1, Count.EXPLAINED),
                tally.ratio(Count.TOP_5, Count.EXPLAINED),
                tally.ratio(Count.IPS_HITS, Count.IPS_ROWS)))
        .containsExactly(0.5, 1.0, 0.375);
  }
}
