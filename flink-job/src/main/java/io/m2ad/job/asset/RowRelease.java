package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.model.Model;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.OffRule;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Decides when an asset's waiting rows are scored. */
final class RowRelease {
  /** After which an explanation that is under way is asked for again. */
  private static final Duration LOOK_AGAIN = Duration.ofMillis(100);

  private final AssetState state;
  private final Models models;
  private final RowBuffer rows;
  private final Scoring scoring;
  private final Instant listeningSince;
  private final Instant now;

  RowRelease(
      AssetState state,
      Models models,
      RowBuffer rows,
      Scoring scoring,
      Instant listeningSince,
      Instant now) {
    this.state = state;
    this.models = models;
    this.rows = rows;
    this.scoring = scoring;
    this.listeningSince = listeningSince;
    this.now = now;
  }

  /**
   * Scores waiting rows in order, up to the first that must wait for a source or an explanation.
   * Says when to look again, if a time can change anything.
   */
  Optional<Instant> run() {
    Instant urgentTo = Instant.MIN;
    while (true) {
      if (scoring.alerting.awaitsExplanation() && !rows.isOverfull()) {
        return Optional.of(now.plus(LOOK_AGAIN));
      }
      Model model = models.decoded(requireNonNull(state.model));
      Interval interval = model.manifest().interval();
      if (state.lastReleased != null) {
        rows.discardBefore(interval.next(state.lastReleased));
      }
      if (state.waiting.isEmpty()) {
        return Optional.empty();
      }
      Instant oldest = state.waiting.firstKey();
      Instant start = interval.start(oldest);
      if (start.isAfter(state.sensorsReached) && state.nextModel == null && !rows.isOverfull()) {
        // Covariates alone give no score, and releasing them would make the sensors' rows late.
        return Optional.empty();
      }
      Row row = rows.peek(start, interval);
      Sources.Hold hold =
          rows.isOverfull()
                  || !start.isAfter(urgentTo)
                  || needsNoWait(model.manifest().definition().computed().addTo(row), model)
              ? null
              : holdOf(oldest, interval).orElse(null);
      if (hold == null) {
        scoring.release(row, interval);
      } else if (!hold.forLagOnly() || (state.episode != null && !state.episode.resolved())) {
        return Optional.of(hold.until());
      } else {
        Overdue overdue = overdue(interval, hold.until());
        urgentTo = firstFinding(overdue.starts, interval).orElse(Instant.MIN);
        if (urgentTo.isBefore(start)) {
          return Optional.of(overdue.growsAt);
        }
      }
    }
  }

  private Optional<Sources.Hold> holdOf(Instant waiting, Interval interval) {
    return state.sources.hold(
        interval.start(waiting),
        state.configOrDefault(),
        Collections.max(List.of(requireNonNull(state.waiting.get(waiting)), listeningSince)),
        now);
  }

  /** The intervals that wait for lagging sources alone, and when to look for more of them. */
  private record Overdue(NavigableSet<Instant> starts, Instant growsAt) {}

  /** It looks at each row once, unless there is a new one to try. */
  private Overdue overdue(Interval interval, Instant givenUp) {
    NavigableSet<Instant> starts = new TreeSet<>();
    Instant growsAt = givenUp;
    for (Instant waiting : state.waiting.tailMap(state.previewed, false).keySet()) {
      Sources.Hold hold = holdOf(waiting, interval).orElse(null);
      if (hold != null && !hold.forLagOnly()) {
        growsAt = Collections.min(List.of(givenUp, hold.until()));
        break;
      }
      starts.add(interval.start(waiting));
      state.previewed = waiting;
    }
    return new Overdue(starts, growsAt);
  }

  /**
   * A lagging source must not delay what the others show. So the rows that wait for it are tried on
   * a copy of the scorer, and this gives the row with which that finds a fault.
   */
  private Optional<Instant> firstFinding(NavigableSet<Instant> fresh, Interval interval) {
    if (fresh.isEmpty()) {
      return Optional.empty();
    }
    // Of the earlier ones, only so many lead up to them.
    NavigableSet<Instant> starts = new TreeSet<>(fresh);
    state.waiting.headMap(fresh.first(), false).descendingKeySet().stream()
        .limit(RowBuffer.WINDOW)
        .forEach(waiting -> starts.add(interval.start(waiting)));
    return scoring.firstFlagged(starts.stream().map(start -> rows.peek(start, interval)).toList());
  }

  /**
   * No source can add to a row that the model has trained on, to one that was scored before a
   * rebuild, or to the very next one if it is whole.
   */
  private boolean needsNoWait(Row row, Model model) {
    Instant trainedTo = model.manifest().historyEnd();
    Instant last =
        state.lastReleased == null || state.lastReleased.isBefore(trainedTo)
            ? trainedTo
            : state.lastReleased;
    return !row.time().isAfter(trainedTo)
        || (state.lastPublished != null && !row.time().isAfter(state.lastPublished))
        || (row.time().equals(model.manifest().interval().next(last))
            && model.detector().sensors().stream().allMatch(row::has)
            && model.detector().covariates().stream().allMatch(row::has)
            && Stream.ofNullable(scoring.rules(model).quiet().off())
                .map(OffRule::signal)
                .allMatch(row::has));
  }
}
