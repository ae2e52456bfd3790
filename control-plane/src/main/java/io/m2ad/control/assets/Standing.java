package io.m2ad.control.assets;

import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.trainings.FirstTrainings;
import io.m2ad.control.trainings.Training;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.training.Trainer;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an asset stands on its way to being scored.
 *
 * @param reason what it waits for and what will change that; null while its rows are being scored
 */
record Standing(String state, @Nullable String reason) {
  static Standing of(
      Asset asset,
      HistoryTable.Extent history,
      Optional<Training> latest,
      Optional<Instant> scoringFrom,
      List<Trouble> troubles) {
    if (asset.activeVersion() != null) {
      Function<Trouble.Type, Optional<String>> detail =
          type ->
              troubles.stream()
                  .filter(trouble -> trouble.type() == type)
                  .map(Trouble::detail)
                  .findFirst();
      return detail
          .apply(Trouble.Type.CANNOT_JUDGE)
          .map(reason -> new Standing("cannot-judge", reason))
          .orElseGet(
              () ->
                  new Standing(
                      "monitoring",
                      detail
                          .apply(Trouble.Type.SILENT_ASSET)
                          .orElse(backlog(asset, history.last(), scoringFrom))));
    }
    if (asset.intendedVersion() != null) {
      return new Standing(
          "waiting-for-job",
          "model %d is trained, and the job has not confirmed it; if this lasts, check that the job is running"
              .formatted(asset.intendedVersion()));
    }
    if (latest.isPresent()) {
      Training training = latest.get();
      return switch (training.state()) {
        case QUEUED ->
            new Standing(
                "waiting-for-training", "training %d waits in the queue".formatted(training.id()));
        case RUNNING, SUCCEEDED ->
            new Standing(
                "training",
                "training %d is running on %d rows".formatted(training.id(), training.rows()));
        case FAILED ->
            new Standing(
                "training-failed",
                "%s; it is tried again at %d rows, when the definition changes, or on POST /trainings"
                    .formatted(training.error(), FirstTrainings.rowsNeededAfter(training)));
      };
    }
    if (history.rows() >= Trainer.ENOUGH_ROWS) {
      return new Standing(
          "waiting-for-training",
          "it has %d rows, and its training starts once its sources have caught up; POST /trainings starts it now"
              .formatted(history.rows()));
    }
    return new Standing(
        "waiting-for-rows",
        "it has %d of the %d rows that start its training, at one per %s%s"
            .formatted(
                history.rows(),
                Trainer.ENOUGH_ROWS,
                asset.interval(),
                history.emptyRows() == 0
                    ? ""
                    : "; " + history.emptyRows() + " more hold no number"));
  }

  private static @Nullable String backlog(
      Asset asset, @Nullable Instant lastRow, Optional<Instant> scoringFrom) {
    Instant reached =
        Stream.concat(Stream.ofNullable(asset.lastScored()), scoringFrom.stream())
            .max(Comparator.naturalOrder())
            .orElse(null);
    // A detector's lag and a row that waits for a source are no backlog.
    if (lastRow == null || reached == null || asset.interval().gap(reached, lastRow) < 3) {
      return null;
    }
    return "rows are stored up to %s, and scores end at %s: the job is behind or down, the rows lack the model's sensors, or they were imported"
        .formatted(lastRow, reached);
  }
}
