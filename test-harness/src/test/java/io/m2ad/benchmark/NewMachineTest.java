package io.m2ad.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.cli.plant.Conveyor;
import io.m2ad.cli.plant.Plant;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.training.BorrowingTrainer;
import io.m2ad.training.Progress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A simulated conveyor that starts with two weeks of rows, beside one that has run for six. */
class NewMachineTest {
  private static final Instant START = Instant.parse("2026-01-05T00:00:00Z");
  private static final int WEEK = 168;
  private static final Instant NEW_AT = START.plus(Duration.ofDays(28));
  private static final Series LENT =
      new Series(Interval.HOUR, new Conveyor("old", 1, null).medians(START, 6 * WEEK));
  private static final List<Row> HEALTHY = new Conveyor("new", 2, null).medians(NEW_AT, 6 * WEEK);
  private static final List<Row> OWN = HEALTHY.subList(0, 2 * WEEK);
  private static final Model BORROWED = borrowing(OWN, LENT).train(Progress.NONE);

  private static BorrowingTrainer borrowing(List<Row> own, Series lent) {
    return new BorrowingTrainer(
        new Series(Interval.HOUR, own),
        List.of(new BorrowingTrainer.Sibling("old", lent)),
        Plant.definition());
  }

  @Test
  void itIsMarkedAndSeesWear() {
    Manifest manifest = ModelFile.decode(ModelFile.encode(BORROWED)).manifest();
    assertThat(manifest.borrowedFrom()).containsExactly("old");
    assertThat(manifest.historyStart()).isEqualTo(NEW_AT);

    Instant onset = NEW_AT.plus(Duration.ofDays(16));
    List<Row> worn =
        new Conveyor("new", 2, new Conveyor.Wear("gearbox", onset, Duration.ofDays(12)))
            .medians(NEW_AT, 4 * WEEK);
    Map<Instant, String> flags =
        Machines.flagsOf(BORROWED, new Series(Interval.HOUR, worn.subList(2 * WEEK, 4 * WEEK)));
    assertThat(flags.keySet()).hasSizeGreaterThan(50).allMatch(onset::isBefore);
    assertThat(flags.values()).allMatch(sensor -> sensor.contains("gearbox"));
  }

  @Test
  void itRaisesNothingWhileHealthyAndGoesOverToItsOwnModel() {
    Autopilot life =
        new Autopilot(BORROWED, OWN, Plant.definition()).play(HEALTHY.subList(2 * WEEK, 6 * WEEK));
    assertThat(life.episodes()).isEmpty();
    assertThat(life.promoted()).singleElement().matches(model -> !model.manifest().isBorrowed());
  }

  @Test
  void noRowFromAfterItsOwnIsBorrowed() {
    List<Row> early = new Conveyor("new", 2, null).medians(START, 48);
    assertThatThrownBy(() -> borrowing(early, LENT))
        .hasMessageContaining("old lends nothing: too few rows to train: 48");
  }

  @Test
  void aMachineThatHasOnlyStoodStillCannotBorrowYet() {
    List<Row> sunday = OWN.subList(6 * 24, 7 * 24);
    assertThatThrownBy(() -> borrowing(sunday, LENT))
        .hasMessageContaining("the new machine has run for 0 rows");
  }
}
