package io.m2ad.training;

import io.m2ad.core.BadInputException;
import io.m2ad.core.estimate.SiblingOffsets;
import io.m2ad.core.io.Words;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.TrainingRows;
import io.m2ad.core.screening.Screening;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Makes a model for a machine that has few rows, from the histories of its siblings. Each history
 * is moved to the levels at which the new machine reads, and placed before that machine's own rows.
 */
public final class BorrowingTrainer {
  private static final Duration WEEK = Duration.ofDays(7);

  private final Series own;
  private final Trainer trainer;
  private final List<String> lenders = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** A sibling's healthy rows, under the new machine's names for the signals. */
  public record Sibling(String name, Series history) {}

  /**
   * No sibling's row that is newer than the machine's own is used. Throws {@link BadInputException}
   * if the machine has too few rows, or no sibling has any to lend.
   */
  public BorrowingTrainer(Series stored, List<Sibling> siblings, AssetDefinition given) {
    AssetDefinition definition = given.withInterval(stored.interval());
    own =
        measured(
            Screening.of(
                    definition.computed().addTo(Trainer.whileOn(stored, definition)), definition)
                .cleaned());
    if (own.rows().size() < TrainingRows.LEAST_TO_BORROW) {
      throw new BadInputException(
          "too few rows to borrow from its siblings: it has %d in which it is not off, and needs %d"
              .formatted(own.rows().size(), TrainingRows.LEAST_TO_BORROW));
    }
    List<Row> joined = new ArrayList<>(own.rows());
    for (Sibling sibling : siblings) {
      try {
        joined.addAll(0, endingBefore(joined.get(0).time(), lentBy(sibling, definition)));
        lenders.add(sibling.name);
      } catch (BadInputException e) {
        warnings.add("%s lends nothing: %s".formatted(sibling.name, e.getMessage()));
      }
    }
    if (lenders.isEmpty()) {
      throw new BadInputException(
          warnings.isEmpty()
              ? "no machine of its type has a model of its own to borrow from"
              : String.join("; ", warnings));
    }
    // Past faults are out already, and the seams between the machines are none.
    trainer =
        new Trainer(new Series(own.interval(), joined), definition, List.of(TimeRange.ALWAYS));
  }

  public Model train(Progress progress) {
    return trainer.calibrate(
        trainer.learn(progress), trainer.definition().preset().refinements(), manifest());
  }

  private List<Row> lentBy(Sibling sibling, AssetDefinition definition) {
    if (!sibling.history.interval().equals(own.interval())) {
      throw new BadInputException(
          "it has one row every " + Words.length(sibling.history.interval().length()));
    }
    Instant newest = own.rows().get(own.rows().size() - 1).time();
    Set<String> shared = own.signals();
    Trainer theirs =
        new Trainer(
            new Series(
                own.interval(),
                sibling.history.rows().stream()
                    .filter(row -> !row.time().isAfter(newest))
                    .map(row -> only(row, shared::contains))
                    .filter(row -> !row.isEmpty())
                    .toList()),
            definition);
    Roles roles = theirs.roles();
    SiblingOffsets offsets =
        SiblingOffsets.between(
            theirs.history(), own, roles.sensors(), roles.covariates(), definition);
    if (offsets.runningRows() < TrainingRows.LEAST_TO_BORROW) {
      throw new BadInputException(
          "the new machine has run for %s, and %d are needed to compare the two"
              .formatted(
                  Words.counted(offsets.runningRows(), "row"), TrainingRows.LEAST_TO_BORROW));
    }
    return theirs.history().rows().stream()
        .map(row -> only(row, signal -> offsets.has(signal) || roles.covariates().contains(signal)))
        .map(offsets::applyTo)
        .toList();
  }

  /** They move by whole weeks, so that each keeps its hour and its day. */
  private List<Row> endingBefore(Instant start, List<Row> rows) {
    Interval interval = own.interval();
    long late = Duration.between(start, rows.get(rows.size() - 1).time()).toSeconds();
    Duration weeks = WEEK.multipliedBy(Math.floorDiv(late, WEEK.toSeconds()) + 1);
    return rows.stream().map(row -> row.at(interval.start(row.time().minus(weeks)))).toList();
  }

  private Manifest manifest() {
    Manifest joined = trainer.manifest();
    List<String> all = new ArrayList<>();
    all.add(
        "the model is borrowed from %s, and fitted to %d rows of this machine; it allows more than a model of its own will"
            .formatted(Words.few(lenders), own.rows().size()));
    all.addAll(warnings);
    all.addAll(trainer.roles().warnings());
    return new Manifest(
        joined.library(),
        joined.definition(),
        joined.rows(),
        own.rows().get(0).time(),
        own.rows().get(own.rows().size() - 1).time(),
        joined.dataSha256(),
        true,
        List.copyOf(all),
        joined.reading(),
        List.copyOf(lenders));
  }

  /** So few rows show no habits, and only the codes that every plant uses can be told. */
  private static Series measured(Series rows) {
    return new Series(
        rows.interval(),
        rows.rows().stream()
            .map(
                row ->
                    only(
                        row,
                        signal ->
                            row.texts().containsKey(signal)
                                || Screening.mayBeMeasured(row.number(signal))))
            .filter(row -> !row.numbers().isEmpty())
            .toList());
  }

  private static Row only(Row row, Predicate<String> signals) {
    Map<String, Double> numbers = new LinkedHashMap<>(row.numbers());
    Map<String, String> texts = new LinkedHashMap<>(row.texts());
    numbers.keySet().removeIf(signals.negate());
    texts.keySet().removeIf(signals.negate());
    return new Row(row.time(), numbers, texts);
  }
}
