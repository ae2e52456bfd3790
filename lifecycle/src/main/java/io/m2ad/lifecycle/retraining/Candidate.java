package io.m2ad.lifecycle.retraining;

import io.m2ad.core.BadInputException;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.training.BorrowingTrainer;
import io.m2ad.training.Progress;
import io.m2ad.training.Trainer;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a training gives.
 *
 * @param comparison null if no model was in use
 */
public record Candidate(Model model, Habits habits, @Nullable Comparison comparison) {
  /**
   * The model in use.
   *
   * @param lastScored the asset's newest scored row; null if it has none
   */
  public record Current(Model model, int version, @Nullable Instant lastScored) {}

  /** What a training starts from, as it is stored at one moment. */
  public record Material(
      Selection.Order order,
      Journal journal,
      List<Row> stored,
      Selection selection,
      @Nullable Current current) {
    public static Material of(
        Selection.Order order, Journal journal, List<Row> stored, @Nullable Current current) {
      Instant trainedTo = current == null ? null : current.model.manifest().historyEnd();
      return new Material(
          order, journal, stored, Selection.of(stored, order, journal, trainedTo), current);
    }

    /** Says why a training could not start, if so. */
    public Optional<String> shortage() {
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

  /**
   * Throws {@link BadInputException} if the rows allow no model.
   *
   * @param history gives the stored rows of a span, oldest first
   */
  public static Candidate train(
      Material material, Function<TimeRange, List<Row>> history, Progress progress) {
    material
        .shortage()
        .ifPresent(
            reason -> {
              throw new BadInputException(reason);
            });
    AssetDefinition definition = material.order.definition();
    Trainer trainer =
        new Trainer(
            new Series(material.journal.interval(), material.selection.training()),
            definition,
            Exclusions.vouchedFor(material.journal, material.order.regime()));
    Model model = trainer.calibrate(trainer.learn(progress), definition.preset().refinements());
    return tried(model, habitsOf(model, material.stored, material.journal), material, history);
  }

  /** The same for a machine with few rows, from those and its siblings'. */
  public static Candidate borrow(
      Material material,
      List<Lender> lenders,
      Function<TimeRange, List<Row>> history,
      Progress progress) {
    Model model =
        new BorrowingTrainer(
                new Series(material.journal.interval(), material.selection.training()),
                lenders.stream().map(Lender::asSibling).toList(),
                material.order.definition())
            .train(progress);
    // A few days have shown no weekend.
    Habits habits = habitsOf(model, material.stored, material.journal);
    for (Lender lender : lenders) {
      habits = habits.or(lender.habits(), lender.ownName());
    }
    return tried(model, habits, material, history);
  }

  private static Candidate tried(
      Model model, Habits habits, Material material, Function<TimeRange, List<Row>> history) {
    AssetDefinition definition = material.order.definition();
    Current current = material.current;
    if (current == null) {
      return new Candidate(model, habits, null);
    }
    Trial trial =
        new Trial(
            current.model.with(Liveness.baseOf(current.model, definition)),
            current.version,
            material.order,
            material.journal,
            history);
    return new Candidate(
        model,
        habits,
        trial.of(
            model,
            material.selection.trial(),
            Objects.requireNonNullElse(current.lastScored, spanOf(model).to())));
  }

  /** From those of the stored rows that lie in the model's history. */
  public static Habits habitsOf(Model model, List<Row> stored, Journal journal) {
    TimeRange span = spanOf(model);
    return Habits.of(
        stored.stream().filter(row -> span.contains(row.time())).toList(), journal, model);
  }

  private static TimeRange spanOf(Model model) {
    return new TimeRange(
        model.manifest().historyStart(), model.manifest().historyEnd().plusSeconds(1));
  }
}
