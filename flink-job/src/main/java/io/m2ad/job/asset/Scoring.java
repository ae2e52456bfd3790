package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.series.Row;
import io.m2ad.job.asset.AssetState.Held;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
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
    rows.releasedAfter(model.manifest().historyEnd()).forEach(this::feed);
  }

  void feed(Row row) {
    Held held = requireNonNull(state.model);
    Model model = models.decoded(held);
    if (!row.time().isAfter(model.manifest().historyEnd())) {
      return;
    }
    scorerOf(model)
        .rebasing(
            Objects.requireNonNullElse(
                state.configOrDefault().rebase(), model.manifest().definition().rebase()))
        .accept(row, time -> models.calibrationAt(held, time))
        .filter(
            score ->
                state.lastScored == null
                    ? !score.time().isBefore(held.effectiveFrom())
                    : score.time().isAfter(state.lastScored))
        .ifPresent(score -> publish(score, held.ref().version()));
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

  /** Puts the scorer's memory back into the state, if it has moved. */
  void finish() {
    if (scorer != null) {
      state.scorer = scorer.save();
    }
  }

  private void publish(Score score, int modelVersion) {
    state.lastScored = score.time();
    publisher.score(score, modelVersion);
    Episode episode = Episode.advance(state.episode, score, state.configOrDefault().resolveAfter());
    if (episode == null) {
      return;
    }
    state.episode = episode;
    if (episode.peak().time().equals(score.time())) {
      state.peakModelVersion = modelVersion;
    }
    if (episode.justFired() || episode.resolved()) {
      publisher.alert(episode, state.peakModelVersion);
    }
  }
}
