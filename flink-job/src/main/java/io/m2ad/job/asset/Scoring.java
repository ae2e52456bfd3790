package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Quiet;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.model.ScoringRules;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.OffRule;
import io.m2ad.job.asset.AssetState.Held;
import io.m2ad.protocol.AssetConfig;
import java.time.Instant;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Drives an asset's scorer over released rows, swaps models at their time, and tracks the episode.
 */
final class Scoring {
  private final AssetState state;
  private final Models models;
  private final RowBuffer rows;
  private final Publisher publisher;
  private @Nullable Scorer scorer;

  Scoring(AssetState state, Models models, RowBuffer rows, Publisher publisher) {
    this.state = state;
    this.models = models;
    this.rows = rows;
    this.publisher = publisher;
  }

  /**
   * Puts the next model to use if it is the first, or if its time has come by {@code time}. It
   * catches up on the window's rows since the end of its history, so that no row goes unscored.
   */
  void swapIfDue(Instant time) {
    Held next = state.nextModel;
    if (next == null || (state.model != null && time.isBefore(next.effectiveFrom()))) {
      return;
    }
    models.promote();
    if (!state.waiting.isEmpty()) {
      // Whether they have the new model's sensors is not known, and they must not be held for ever.
      state.sensorsReached = state.waiting.lastKey();
    }
    Model model = models.decoded(next);
    scorer = model.openScorer();
    Deque<Row> missed = rows.releasedAfter(model.manifest().historyEnd());
    Episode open = state.episode;
    if (open != null && !open.resolved()) {
      state.handedOverAt = open.lastFlagged();
      state.onsetUnseen = missed.isEmpty() || !missed.getFirst().time().isBefore(open.start());
    }
    missed.forEach(this::feed);
  }

  ScoringRules rules(Model model) {
    AssetConfig.Rules pushed = state.configOrDefault().rules();
    ScoringRules rules =
        pushed == null
            ? ScoringRules.of(model.manifest().definition())
            : new ScoringRules(
                new Rebasing(pushed.drift(), pushed.steps(), Set.copyOf(pushed.held())),
                new Quiet(
                    pushed.maintenance().stream()
                        .map(window -> new TimeRange(window.from(), window.to()))
                        .toList(),
                    pushed.off() == null ? null : OffRule.parse(pushed.off())));
    return state.onsetUnseen ? rules.with(rules.rebasing().withoutSteps()) : rules;
  }

  void feed(Row row) {
    Held held = requireNonNull(state.model);
    Model model = models.decoded(held);
    if (!row.time().isAfter(model.manifest().historyEnd())) {
      return;
    }
    ScoringRules rules = rules(model);
    scorerOf(model)
        .under(rules)
        .accept(row, time -> models.calibrationAt(held, time))
        .filter(score -> isNew(score.time(), state.lastScored, held))
        .ifPresent(score -> publish(score, held.ref().version()));
    rules
        .quiet()
        .reasonFor(row)
        .filter(reason -> isNew(row.time(), state.lastPublished, held))
        .ifPresent(
            reason -> {
              state.lastPublished = row.time();
              publisher.quiet(
                  row.time(),
                  models.calibrationAt(held, row.time()).gamma().threshold(),
                  held.ref().version(),
                  reason);
            });
  }

  private static boolean isNew(Instant time, @Nullable Instant last, Held model) {
    return last == null ? !time.isBefore(model.effectiveFrom()) : time.isAfter(last);
  }

  Map<String, Level> levelChanges() {
    return state.model == null ? Map.of() : scorerOf(models.decoded(state.model)).levelChanges();
  }

  private Scorer scorerOf(Model model) {
    if (scorer == null) {
      scorer = model.restoreScorer(state.scorer);
    }
    return scorer;
  }

  /** What is still wrong after the pause is then a new alert. */
  void endEpisodeIfPaused() {
    Episode open = state.episode;
    if (open != null && !open.resolved() && state.configOrDefault().saysPaused()) {
      track(open.resolvedBy(Episode.Reason.PAUSED));
    }
  }

  /** Puts the scorer's memory back into the state, if it has moved. */
  void finish() {
    if (scorer != null) {
      state.scorer = scorer.save();
    }
  }

  private void publish(Score score, int modelVersion) {
    state.lastScored = score.time();
    if (state.lastPublished == null || state.lastPublished.isBefore(score.time())) {
      state.lastPublished = score.time();
    }
    publisher.score(score, modelVersion);
    Episode episode = Episode.advance(state.episode, score, state.configOrDefault().resolveAfter());
    if (episode == null) {
      return;
    }
    if (episode.peak().time().equals(score.time())) {
      state.peakModelVersion = modelVersion;
    }
    track(
        episode.resolved() && episode.lastFlagged().equals(state.handedOverAt)
            ? episode.resolvedBy(Episode.Reason.MODEL_CHANGE)
            : episode);
  }

  private void track(Episode episode) {
    state.episode = episode;
    if (episode.resolved()) {
      state.handedOverAt = null;
      state.onsetUnseen = false;
    }
    if (episode.justFired() || episode.resolved()) {
      publisher.alert(episode, state.peakModelVersion);
    }
  }
}
