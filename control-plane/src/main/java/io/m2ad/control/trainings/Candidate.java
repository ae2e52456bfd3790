package io.m2ad.control.trainings;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.history.HistoryTable;
import io.m2ad.control.models.ModelTable;
import io.m2ad.control.review.Situations;
import io.m2ad.control.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Comparison;
import io.m2ad.lifecycle.retraining.Selection;
import io.m2ad.lifecycle.retraining.Trial;
import io.m2ad.training.Progress;
import io.m2ad.training.Trainer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * What a training gives.
 *
 * @param comparison null if no model was in use
 */
record Candidate(Model model, Habits habits, @Nullable Comparison comparison) {
  /** Bounds a training's memory; of a longer history, the newest rows are used. */
  private static final long MOST_VALUES = 3_000_000;

  /** What a training starts from, as it is stored at one moment. */
  record Material(
      Asset asset,
      Selection.Order order,
      Journal journal,
      List<Row> stored,
      Selection selection,
      @Nullable Model current) {
    static Material read(Handle db, Asset asset, Selection.Order order) {
      return read(db, asset, order, MOST_VALUES);
    }

    /** Says why a training could not start, if so. Mostly the newest rows show that it can. */
    static Optional<String> shortage(Handle db, Asset asset, Selection.Order order) {
      return read(db, asset, order, MOST_VALUES / 50)
          .shortage()
          .flatMap(any -> read(db, asset, order).shortage());
    }

    private static Material read(Handle db, Asset asset, Selection.Order order, long mostValues) {
      Journal journal = Situations.journal(db, asset);
      Model current =
          asset.intendedVersion() == null
              ? null
              : new ModelTable(db).model(asset, asset.intendedVersion());
      HistoryTable history = new HistoryTable(db);
      List<Row> stored = new ArrayList<>(history.newest(asset, order.span(), mostValues));
      if (order.cause() == Cause.REQUEST && current != null) {
        // The rows after a person's span are the best to try the candidate on.
        stored.addAll(
            history.newestRows(asset, new TimeRange(order.to(), Instant.MAX), 2 * Rows.WINDOW));
      }
      return new Material(
          asset,
          order,
          journal,
          stored,
          Selection.of(
              stored, order, journal, current == null ? null : current.manifest().historyEnd()),
          current);
    }

    private Optional<String> shortage() {
      int rows = selection.training().size();
      return rows >= Trainer.LEAST_ROWS
          ? Optional.empty()
          : Optional.of(
              "too few rows to train: %d are stored%s%s, and at least %d are needed%s"
                  .formatted(
                      rows,
                      order.span().equals(TimeRange.ALWAYS) ? "" : " in that span",
                      selection.leftOut().isEmpty() ? "" : " and usable",
                      Trainer.LEAST_ROWS,
                      selection.leftOut().isEmpty()
                          ? ""
                          : "; left out are " + selection.leftOutInWords()));
    }
  }

  /** Throws {@link BadInputException} if the rows allow no model. */
  static Candidate train(Material material, Database database, Progress progress) {
    material
        .shortage()
        .ifPresent(
            reason -> {
              throw new BadInputException(reason);
            });
    Asset asset = material.asset;
    AssetDefinition definition = material.order.definition();
    Model model =
        Trainer.train(
            new Series(asset.interval(), material.selection.training()), definition, progress);
    TimeRange span =
        new TimeRange(
            model.manifest().historyStart(), model.manifest().historyEnd().plusSeconds(1));
    Habits habits =
        Habits.of(
            material.stored.stream().filter(row -> span.contains(row.time())).toList(),
            material.journal,
            model);
    Model current = material.current;
    if (current == null) {
      return new Candidate(model, habits, null);
    }
    Trial trial =
        new Trial(
            current.with(Situations.calibration(current, definition)),
            requireNonNull(asset.intendedVersion()),
            material.order,
            material.journal,
            rows ->
                database.read(db -> new HistoryTable(db).oldest(asset, rows, Integer.MAX_VALUE)));
    return new Candidate(
        model,
        habits,
        trial.of(
            model,
            material.selection.trial(),
            Objects.requireNonNullElse(asset.lastScored(), span.to())));
  }
}
