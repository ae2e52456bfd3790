package io.m2ad.control.shifts;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.models.Activation;
import io.m2ad.control.models.ActivationTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.scores.ScoreTable;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.Situation;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.shift.ShiftDetection;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Runs the shift test on an asset's stored scores, once per block of new ones. */
public record ShiftTests(Handle db, Asset asset, Activation activation, Journal journal) {
  /** {@code testedTo} is the newest row that the test has seen; null if it must look again. */
  public boolean isDue(@Nullable Instant testedTo) {
    Instant unseen = testedTo == null ? Instant.MIN : testedTo.plusSeconds(1);
    boolean first = !unseen.isAfter(activation.effectiveFrom());
    int needed = first ? Rows.WINDOW : Rows.BLOCK;
    TimeRange span = new TimeRange(first ? activation.effectiveFrom() : unseen, Instant.MAX);
    return new ScoreTable(db)
                .judgedTimes(
                    asset, span, activation.version(), 2 * needed * journal.pace().stride())
                .stream()
                .filter(journal.pace()::samples)
                .count()
        >= needed;
  }

  public Situation.Tested run(Model model, Liveness liveness) {
    Set<String> ignored =
        model.detector().sensors().stream()
            .filter(signal -> liveness.health(signal) != Liveness.Health.LIVE)
            .collect(Collectors.toSet());
    return new ShiftDetection(model, journal, ignored)
        .asOf(
            rows ->
                new ScoreTable(db)
                    .newestErrors(
                        asset, activation, journal.pace(), model.detector().sensors(), rows),
            beganNormal());
  }

  /**
   * A model that comes back, or takes over in the midst of trouble, sees a jump where there was
   * none.
   */
  private boolean beganNormal() {
    Instant before = activation.effectiveFrom().minusSeconds(1);
    Integer learnt = new ModelTable(db).version(asset, activation.version()).regime().shift();
    return new ActivationTable(db)
                .all(asset).stream().filter(any -> any.version() == activation.version()).count()
            == 1
        && journal.shifts().stream()
            .noneMatch(
                shift -> !Objects.equals(learnt, shift.id()) && shift.rows().contains(before))
        && journal.anomalies().stream()
            .noneMatch(
                alert ->
                    alert.rows().contains(before)
                        && alert.rows().contains(activation.effectiveFrom()));
  }
}
