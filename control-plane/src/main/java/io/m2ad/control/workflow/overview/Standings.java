package io.m2ad.control.workflow.overview;

import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.history.History;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.history.Sources;
import io.m2ad.control.model.Activation;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.workflow.training.FirstTrainings;
import io.m2ad.control.workflow.training.Lenders;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.training.Trainer;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words where an asset stands. */
@Singleton
public final class Standings {
  private final Maintenance maintenance;
  private final ActionLog actions;
  private final History history;
  private final Sources sources;
  private final Activations activations;
  private final Trainings trainings;
  private final Alerts alerts;
  private final ScoreLists scoreLists;
  private final Clock clock;
  private final Lenders lenders;
  private final Assets assets;
  private final FirstTrainings firstTrainings;

  Standings(
      Maintenance maintenance,
      ActionLog actions,
      History history,
      Sources sources,
      Activations activations,
      Trainings trainings,
      Alerts alerts,
      ScoreLists scoreLists,
      Clock clock,
      Lenders lenders,
      Assets assets,
      FirstTrainings firstTrainings) {
    this.assets = assets;
    this.lenders = lenders;
    this.sources = sources;
    this.clock = clock;
    this.maintenance = maintenance;
    this.actions = actions;
    this.history = history;
    this.activations = activations;
    this.trainings = trainings;
    this.alerts = alerts;
    this.scoreLists = scoreLists;
    this.firstTrainings = firstTrainings;
  }

  /** {@code extent} is asked for only if it matters, and then once, since it counts all rows. */
  public Standing of(Asset asset, Supplier<History.Extent> extent) {
    List<Trouble> troubles = alerts.troubles(asset);
    Function<Trouble.Type, Optional<String>> detail =
        type ->
            troubles.stream()
                .filter(trouble -> trouble.type() == type)
                .map(Trouble::detail)
                .findFirst();
    Optional<Training> latest =
        asset.intendedVersion() == null ? trainings.latest(asset) : Optional.empty();
    State state =
        State.of(
            asset.retiredAt() != null,
            asset.paused(),
            detail.apply(Trouble.Type.SET_ASIDE).isPresent(),
            asset.activeVersion() != null,
            asset.intendedVersion() != null,
            detail.apply(Trouble.Type.CANNOT_JUDGE).isPresent(),
            () -> latest.map(Training::state),
            () -> history.hasRows(asset.key(), Trainer.ENOUGH_ROWS));
    String reason =
        switch (state) {
          case RETIRED ->
              "it is retired: its record is kept, and any further rows are stored and not judged";
          case PAUSED -> "it is paused: its rows are stored and not judged until it is resumed";
          case CANNOT_JUDGE -> detail.apply(Trouble.Type.CANNOT_JUDGE).orElseThrow();
          case SET_ASIDE -> detail.apply(Trouble.Type.SET_ASIDE).orElseThrow();
          case MONITORING ->
              detail
                  .apply(Trouble.Type.SILENT_ASSET)
                  .or(() -> detail.apply(Trouble.Type.READING_CHANGED))
                  .or(() -> unsentModel(asset))
                  .or(() -> Optional.ofNullable(backlog(asset)))
                  .or(() -> quiet(asset))
                  .orElse(null);
          case WAITING_FOR_JOB ->
              unsentModel(asset)
                  .orElse(
                      "model %d is trained, and the job has not confirmed it; if this lasts, check that the job is running"
                          .formatted(asset.intendedVersion()));
          case TRAINING ->
              latest
                  .map(
                      training ->
                          "training %d is running on %d rows, and has done %s"
                              .formatted(
                                  training.id(),
                                  training.rows(),
                                  Words.percent(training.progress())))
                  .orElseThrow();
          case TRAINING_FAILED ->
              latest
                  .map(
                      training ->
                          firstTrainings.awaitsRequest(asset)
                              ? training.error() + "; mend that, and ask for another training"
                              : "%s; it is tried again at %d rows, when its settings change, or when somebody asks for a training"
                                  .formatted(
                                      training.error(), FirstTrainings.rowsNeededAfter(training)))
                  .orElseThrow();
          case WAITING_FOR_TRAINING ->
              latest
                  .map(training -> "training %d waits in the queue".formatted(training.id()))
                  .orElseGet(
                      () ->
                          "it has %d rows, and %s"
                              .formatted(
                                  extent.get().rows(),
                                  firstTrainings.awaitsRequest(asset)
                                      ? "is not watched until somebody asks for its first training"
                                      : "its training starts shortly, once no more files or lagging"
                                          + " sources are expected"));
          case WAITING_FOR_ROWS ->
              shortage(asset, extent.get())
                  + (firstTrainings.awaitsRequest(asset)
                      ? "; its training starts only when somebody asks for it"
                      : borrowing(asset))
                  + namesake(asset)
                  + detail
                      .apply(Trouble.Type.SILENT_ASSET)
                      .map(silence -> "; " + silence)
                      .orElse("");
        };
    String refusal =
        asset.refusal() == null ? null : "its newest rows were refused: " + asset.refusal();
    return new Standing(
        Fields.spelling(state),
        refusal == null ? reason : reason == null ? refusal : reason + "; " + refusal);
  }

  /** Why the intended model cannot reach the job, if that is so. */
  private Optional<String> unsentModel(Asset asset) {
    if (Objects.equals(asset.intendedVersion(), asset.activeVersion())) {
      return Optional.empty();
    }
    return activations
        .current(asset)
        .flatMap(
            activation -> actions.newestSince(asset, ActionLog.PUSH_FAILED, activation.createdAt()))
        .map(ActionLog.Entry::reason);
  }

  private static String shortage(Asset asset, History.Extent stored) {
    return "it has %d of the %d rows that start its training, at one per %s%s%s"
        .formatted(
            stored.rows(),
            Trainer.ENOUGH_ROWS,
            Words.length(asset.interval().length()),
            stored.emptyRows() == 0 ? "" : "; " + stored.emptyRows() + " more hold no number",
            stored.last() == null
                ? "; import its history, or let an agent send its rows"
                : stored.rows() >= Trainer.LEAST_ROWS
                    ? "; these are enough for a training on request"
                    : "");
  }

  private String namesake(Asset asset) {
    return assets.namesakesOf(asset.id()).stream()
        .findFirst()
        .map(
            "; there is also %s, so check the letter case of the name that its rows come under"
                ::formatted)
        .orElse("");
  }

  private String borrowing(Asset asset) {
    if (asset.machineType() == null) {
      return "";
    }
    List<String> names = lenders.namesFor(asset);
    return names.isEmpty()
        ? "; no machine of its type has a model to lend, at its interval and for its signals: check"
            + " its tags"
        : "; once it has run for %s, it borrows a model from %s"
            .formatted(Words.length(Lenders.FIRST_DAYS), Words.few(names));
  }

  /** By the newest score. */
  private Optional<String> quiet(Asset asset) {
    return scoreLists
        .newest(asset)
        .filter(row -> row.quiet() != null)
        .map(
            row ->
                maintenance.rows(asset).stream()
                    .filter(window -> window.contains(row.time()))
                    .map(TimeRange::to)
                    .max(Comparator.naturalOrder())
                    .map(end -> "its rows are not judged during maintenance, until " + end)
                    .orElse(
                        asset.definition().off() == null
                            ? "its newest row was not judged, and the next will be"
                            : "its rows are not judged while it is off, by the rule "
                                + asset.definition().off()));
  }

  private @Nullable String backlog(Asset asset) {
    Instant lastRow = history.last(asset);
    Instant reached =
        Stream.concat(
                Stream.ofNullable(asset.lastScored()),
                activations.all(asset).stream().limit(1).map(Activation::effectiveFrom))
            .max(Comparator.naturalOrder())
            .orElse(null);
    // A detector's lag and a row that waits for a source are no backlog.
    if (lastRow != null
        && reached != null
        && asset.interval().gap(reached, lastRow) >= Detector.LONGEST_LAG) {
      if (asset.lastScored() == null && sources.lastHeard(asset).isEmpty()) {
        return "its model is ready, and it has only imported rows; connect an agent, or upload a"
            + " file as new rows";
      }
      Sources.Horizon horizon = sources.horizon(asset, clock.instant());
      if (horizon.source() != null
          && !horizon.row().isAfter(reached.plus(asset.interval().times(Detector.LONGEST_LAG)))) {
        return "scores end at %s, since later rows wait for the source %s, which is behind the others"
            .formatted(reached, horizon.source());
      }
      return "rows are stored up to %s, and scores end at %s: the job is behind or down, the rows lack the model's sensors, or they were imported"
          .formatted(lastRow, reached);
    }
    return null;
  }
}
