package io.m2ad.benchmark;

import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Episodes;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.model.ScoringRules;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.Action;
import io.m2ad.lifecycle.Lifecycle;
import io.m2ad.lifecycle.Pace;
import io.m2ad.lifecycle.Rows;
import io.m2ad.lifecycle.Situation;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.journal.Anomaly;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Comparison;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Selection;
import io.m2ad.lifecycle.retraining.Trial;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.lifecycle.shift.Course;
import io.m2ad.lifecycle.shift.ShiftDetection;
import io.m2ad.training.Progress;
import io.m2ad.training.Trainer;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one asset's life cycle with no broker or database: the product's scorer, shift test, rules,
 * trainer and comparison, with a review after each block of rows. It leaves dropout out.
 */
final class Autopilot {
  /** As in the job. */
  private static final int CATCH_UP = 512;

  /** What happened, in order. */
  final List<Score> scores = new ArrayList<>();

  final List<Shift> shifts = new ArrayList<>();
  final List<Action> actions = new ArrayList<>();
  final List<Model> promoted = new ArrayList<>();
  final Episodes episodes;

  private final Lifecycle lifecycle = new Lifecycle(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
  private final AssetDefinition definition;
  private final List<Row> stored;
  private final List<SensorErrors> errors = new ArrayList<>();
  private Model model;
  private Version version =
      new Version(1, Version.State.IN_USE, Cause.ENOUGH_ROWS, Regime.WHOLE_HISTORY, null);
  private Scorer scorer;
  private Situation.Attempts attempts;
  private Set<String> held = Set.of();
  private int versions = 1;
  private boolean beganNormal = true;

  /** {@code first} is trained on {@code history}. */
  Autopilot(Model first, List<Row> history, AssetDefinition definition) {
    this.model = first;
    this.definition = definition;
    this.stored = new ArrayList<>(history);
    this.episodes = new Episodes(definition.resolveAfter());
    this.scorer = first.openScorer().under(ScoringRules.of(definition));
    this.attempts = new Situation.Attempts(false, first.manifest().historyEnd(), 0);
  }

  Autopilot play(List<Row> rows) {
    for (Row row : rows) {
      stored.add(row);
      scorer.accept(row).ifPresent(this::take);
    }
    return this;
  }

  private void take(Score score) {
    scores.add(score);
    episodes.accept(score);
    if (!pace().samples(score.time())) {
      return;
    }
    errors.add(ShiftDetection.errorsOf(score, model.detector().sensors()));
    if (errors.size() >= Rows.WINDOW && errors.size() % Rows.BLOCK == 0) {
      review(score.time());
    }
  }

  private void review(Instant row) {
    Optional<Shift> open = journal().openShift();
    Situation.Tested test =
        new ShiftDetection(model, journal(), Set.of())
            .asOf(
                rows -> errors.subList(Math.max(0, errors.size() - rows), errors.size()),
                beganNormal);
    Action action = next(test, List.of(), row);
    if (action instanceof Action.RecordShift record) {
      open.ifPresent(shifts::remove);
      shifts.add(record.shift());
      action = next(null, List.of(), row);
    }
    if (action instanceof Action.Hold hold) {
      held = hold.signals();
      scorer.under(rules());
      action = next(null, List.of(), row);
    }
    if (action instanceof Action.Train train) {
      train(
          new Selection.Order(train.cause(), definition, train.regime(), row.plusSeconds(1)), row);
    }
  }

  private void train(Selection.Order order, Instant row) {
    attempts = new Situation.Attempts(false, row, attempts.fruitless() + 1);
    Selection selection = Selection.of(stored, order, journal(), model.manifest().historyEnd());
    Model candidate =
        Trainer.train(
            new Series(model.manifest().interval(), selection.training()),
            definition,
            Progress.NONE);
    Comparison comparison =
        new Trial(
                model,
                version.number(),
                order,
                journal(),
                span -> stored.stream().filter(any -> span.contains(any.time())).toList())
            .of(candidate, selection.trial(), row);
    Version trained =
        new Version(++versions, Version.State.CANDIDATE, order.cause(), order.regime(), comparison);
    if (next(null, List.of(trained), row) instanceof Action.Promote) {
      shifts.replaceAll(shift -> shift.isOpen() ? shift.closed(row, true) : shift);
      promoted.add(candidate);
      model = candidate;
      version = trained;
      attempts = new Situation.Attempts(false, row, 0);
      errors.clear();
      beganNormal = journal().alarm().isEmpty();
      scorer = candidate.openScorer().under(rules());
      stored.subList(Math.max(0, stored.size() - CATCH_UP), stored.size()).stream()
          .filter(missed -> missed.time().isAfter(candidate.manifest().historyEnd()))
          .forEach(scorer::accept);
    }
  }

  private @Nullable Action next(
      Situation.@Nullable Tested test, List<Version> undecided, Instant row) {
    Liveness liveness =
        new Liveness(
            model.calibration(),
            definition,
            new Habits(0, Map.of(), Map.of()),
            Map.of(),
            Set.of(),
            Set.of());
    Instant trainedTo = model.manifest().historyEnd();
    Situation.Monitored monitored =
        new Situation.Monitored(
            version,
            model.manifest(),
            false,
            row,
            liveness,
            model.calibration(),
            held,
            test,
            () -> scores.stream().map(Score::time).filter(trainedTo::isBefore).toList());
    Optional<Action> action =
        lifecycle.next(
            new Situation(
                definition,
                definition.retraining(),
                journal(),
                row,
                new Situation.Contact(null, null, Map.of()),
                List.of(),
                attempts,
                undecided,
                monitored));
    action.ifPresent(actions::add);
    return action.orElse(null);
  }

  private ScoringRules rules() {
    ScoringRules own = ScoringRules.of(definition);
    return own.with(own.rebasing().holding(held));
  }

  private Pace pace() {
    return Pace.of(model.manifest().interval(), definition.retraining(), model.manifest().rows());
  }

  private Journal journal() {
    List<Anomaly> anomalies =
        episodes.all().stream()
            .map(
                episode ->
                    new Anomaly(
                        episode.start(),
                        episode.resolved() ? episode.lastFlagged() : null,
                        episode.reason() == Episode.Reason.RECOVERED,
                        List.of(),
                        null))
            .toList();
    return new Journal(pace(), anomalies, List.copyOf(shifts), List.of(), List.of(), Set.of());
  }

  long count(Class<? extends Action> type) {
    return actions.stream().filter(type::isInstance).count();
  }

  /** How many shifts were ever taken for this. */
  long shiftsTakenFor(Course course) {
    return actions.stream()
        .flatMap(
            action ->
                action instanceof Action.RecordShift record
                    ? Stream.of(record.shift())
                    : Stream.empty())
        .filter(shift -> shift.finding().course() == course)
        .map(Shift::id)
        .distinct()
        .count();
  }
}
