package io.m2ad.lifecycle;

import io.m2ad.core.io.Words;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.TrainingRows;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Retraining;
import io.m2ad.lifecycle.dropout.Habits;
import io.m2ad.lifecycle.dropout.SignalWatch;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Exclusions;
import io.m2ad.lifecycle.retraining.Regime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Decides whether an asset is trained again unasked. */
final class RetrainingRules {
  /** With less of the weight alive, a new model would lose sensors that may well return. */
  private static final double LEAST_LIVE_WEIGHT = 0.8;

  /** The cool-down doubles with each fruitless training, this often at most. */
  private static final int MOST_DOUBLINGS = 3;

  private static final Duration BORROWED_AGAIN_AFTER = Duration.ofDays(14);

  /** A training is due, or it is said why not. */
  sealed interface Outlook {
    String words();
  }

  record Due(Action.Train action) implements Outlook {
    @Override
    public String words() {
      return action.reason();
    }
  }

  record Waiting(String words) implements Outlook {}

  private final Situation asset;
  private final Situation.Monitored monitored;
  private final Journal journal;
  private final Instant lastRow;

  private RetrainingRules(Situation asset, Situation.Monitored monitored) {
    this.asset = asset;
    this.monitored = monitored;
    this.journal = asset.journal();
    this.lastRow = monitored.lastScored();
  }

  static Outlook outlook(Situation asset, Situation.Monitored monitored) {
    return new RetrainingRules(asset, monitored).outlook();
  }

  private Outlook outlook() {
    if (asset.retraining().policyOrDefault() == Retraining.Policy.OFF) {
      return new Waiting("the policy is off");
    }
    if (monitored.pinned()) {
      return new Waiting("model %d is pinned".formatted(monitored.version().number()));
    }
    if (asset.attempts().open()) {
      return new Waiting("a training is under way");
    }
    if (monitored.liveness().liveWeight() < LEAST_LIVE_WEIGHT) {
      return new Waiting("too many sensors are out; exclude those that will not return");
    }
    Optional<Instant> changed =
        asset.troubles().stream()
            .filter(trouble -> trouble.type() == Trouble.Type.READING_CHANGED)
            .map(Trouble::start)
            .max(Comparator.naturalOrder());
    if (changed.isPresent() && journal.openShift().isEmpty()) {
      return afterChangedReading(changed.get());
    }
    Outlook wanted = journal.openShift().map(this::afterShift).orElseGet(this::routine);
    return wanted instanceof Due due ? delay(due).orElse(due) : wanted;
  }

  /** The rows whose score may bring a training about by their time alone. */
  static Stream<Instant> deadlines(Situation asset, Situation.Monitored monitored) {
    Instant lastAt = asset.attempts().lastAt();
    return Stream.of(
            Collections.max(
                List.of(
                    lastAt.plusSeconds(1), new RetrainingRules(asset, monitored).coolDownEnd())),
            lastAt.plus(Objects.requireNonNullElse(asset.retraining().every(), Duration.ZERO)))
        .filter(monitored.lastScored()::isBefore);
  }

  private Instant coolDownEnd() {
    Duration coolDown =
        Objects.requireNonNullElse(asset.retraining().coolDown(), journal.pace().window());
    return asset
        .attempts()
        .lastAt()
        .plus(coolDown.multipliedBy(1L << Math.min(MOST_DOUBLINGS, asset.attempts().fruitless())));
  }

  private Optional<Outlook> delay(Due due) {
    Instant cool = coolDownEnd();
    return asset.undecided().stream()
        .filter(version -> asset.retraining().policyOrDefault() == Retraining.Policy.PROPOSE)
        .filter(version -> Objects.equals(version.regime().shift(), due.action.regime().shift()))
        .<Outlook>map(
            version -> new Waiting("model %d waits for approval".formatted(version.number())))
        .findFirst()
        // Without a new row, another training would only repeat the last.
        .or(
            () ->
                lastRow.isBefore(cool) || !lastRow.isAfter(asset.attempts().lastAt())
                    ? Optional.of(new Waiting("the cool-down lasts until the row at " + cool))
                    : Optional.empty());
  }

  private Outlook afterShift(Shift shift) {
    Optional<Feedback> verdict = journal.verdictOn(shift);
    if (!journal.isNewNormal(shift)) {
      String state =
          verdict.isPresent()
              ? "is marked as a fault"
              : switch (shift.finding().course()) {
                case DEGRADATION -> "is degradation";
                case SETTLING -> "is too recent to judge";
                default -> "needs a person to say whether it is a fault or a new normal";
              };
      return new Waiting("shift %d %s".formatted(shift.id(), state));
    }
    boolean vouchedFor =
        verdict.isPresent()
            || shift.finding().repaired() != null
            || asset.retraining().policyOrDefault() == Retraining.Policy.PROPOSE;
    // The scorer has its own test for a step. If that kept the alert, the two disagree.
    if (!vouchedFor && asset.definition().rebase() && journal.alarm().isPresent()) {
      return new Waiting(
          "shift %d looks like a new normal, but an alert is firing; say whether that is a fault or a new normal"
              .formatted(shift.id()));
    }
    Regime regime = Regime.after(shift);
    return once(
        TrainingRows.ENOUGH * journal.pace().stride(),
        Cause.SHIFT,
        regime,
        regime.start(),
        "shift %d is a new normal from %s on".formatted(shift.id(), regime.start()));
  }

  /**
   * It goes by the stored rows, since none is scored if all sensors have changed. So each fruitless
   * training is followed by a window of rows, and not by the cool-down.
   */
  private Outlook afterChangedReading(Instant since) {
    if (journal.alarm().isPresent()) {
      return new Waiting("an alert is firing");
    }
    if (!asset.undecided().isEmpty()) {
      return new Waiting(
          "model %d waits for approval".formatted(asset.undecided().get(0).number()));
    }
    long rows =
        TrainingRows.ENOUGH
            + Cause.READING_CHANGED.heldBack() * (1L + asset.attempts().fruitless());
    Instant due = since.plus(journal.interval().times(rows * journal.pace().stride()));
    return Objects.requireNonNullElse(asset.lastRow(), lastRow).isBefore(due)
        ? new Waiting("the signals that are read in a new way are learnt at the row of " + due)
        : new Due(
            new Action.Train(
                Cause.READING_CHANGED,
                monitored.version().regime(),
                "signals are read in a new way since " + since));
  }

  private Outlook routine() {
    if (journal.alarm().isPresent()) {
      return new Waiting("an alert is firing");
    }
    Manifest manifest = monitored.manifest();
    Regime regime = monitored.version().regime();
    Instant lesson = Exclusions.lastLesson(journal);
    List<Outlook> triggers = new ArrayList<>();
    if (journal.anomalies().stream()
        .anyMatch(
            alert ->
                alert.feedback() == Feedback.NEW_NORMAL
                    && alert.recovered()
                    && alert.start().isAfter(manifest.historyEnd()))) {
      triggers.add(once(0, Cause.FEEDBACK, regime, lesson, "an alert was marked as a new normal"));
    }
    newSensor(regime, lesson).ifPresent(triggers::add);
    // Rows marked as normal are learnt, so those held back must follow them.
    boolean taught = lesson.isAfter(manifest.historyEnd());
    if (manifest.isBorrowed()) {
      triggers.addAll(afterBorrowing(manifest, regime, lesson));
    } else if (manifest.provisional()) {
      int more =
          Math.min(
              manifest.rows(),
              Math.max(Rows.WINDOW, TrainingRows.PROVISIONAL_BELOW - manifest.rows()));
      triggers.add(
          once(
              more,
              Cause.HISTORY_GREW,
              regime,
              lesson,
              "the provisional model's history has grown from " + manifest.rows() + " rows"));
    }
    Duration every = Objects.requireNonNullElse(asset.retraining().every(), Duration.ZERO);
    if (!every.isZero()) {
      Instant due = asset.attempts().lastAt().plus(every);
      triggers.add(
          lastRow.isBefore(due)
              ? new Waiting("the schedule is due at the row of " + due)
              : once(
                  taught ? 0 : Rows.BLOCK,
                  Cause.SCHEDULE,
                  regime,
                  lesson,
                  "the schedule of every " + every + " is due"));
    }
    return triggers.stream()
        .filter(Due.class::isInstance)
        .findFirst()
        .or(() -> triggers.stream().findFirst())
        .orElse(new Waiting("nothing calls for one"));
  }

  /** A model of its own; and until that is due, a closer fit once its first two weeks are over. */
  private List<Outlook> afterBorrowing(Manifest manifest, Regime regime, Instant lesson) {
    long spanned =
        1
            + Duration.between(manifest.historyStart(), manifest.historyEnd())
                .dividedBy(journal.interval().length());
    Outlook own =
        once(
            (int)
                Math.max(
                    Rows.WINDOW, (long) TrainingRows.ENOUGH * journal.pace().stride() - spanned),
            Cause.HISTORY_GREW,
            regime,
            lesson,
            "the asset has enough rows for a model of its own");
    Instant settled =
        manifest.historyStart().plus(BORROWED_AGAIN_AFTER).minus(journal.interval().length());
    return manifest.historyEnd().isBefore(settled)
            && !lastRow.isBefore(settled)
            && asset.retraining().policyOrDefault() == Retraining.Policy.AUTOMATIC
        ? List.of(
            own,
            new Due(
                new Action.Train(
                    Cause.BORROWED,
                    regime,
                    "the borrowed model is fitted to the asset's first two weeks")))
        : List.of(own);
  }

  /** A sensor must have been seen through the machine's whole rhythm, which is a window. */
  private Optional<Outlook> newSensor(Regime regime, Instant lesson) {
    SortedMap<String, SignalWatch.Newcomer> sensors = monitored.liveness().newSensors();
    if (sensors.isEmpty()) {
      return Optional.empty();
    }
    String names = Words.few(sensors.keySet());
    // About half of them are held back.
    int needed = 2 * Habits.AMPLE_VALUES;
    return Optional.of(
        sensors.values().stream()
            .filter(sensor -> sensor.values() >= needed)
            .map(SignalWatch.Newcomer::since)
            .min(Comparator.naturalOrder())
            .map(
                since ->
                    once(
                        Rows.WINDOW * journal.pace().stride(),
                        Cause.NEW_SENSOR,
                        regime,
                        Collections.max(List.of(since, regime.start())),
                        lesson,
                        "the model has not learnt " + names))
            .orElseGet(
                () ->
                    new Waiting(
                        "a training with the cause new-sensor needs %d values of %s, in %d normal rows"
                            .formatted(needed, names, 2 * Rows.WINDOW * journal.pace().stride()))));
  }

  private Outlook once(int toLearn, Cause cause, Regime regime, Instant trialAfter, String reason) {
    return once(toLearn, cause, regime, regime.start(), trialAfter, reason);
  }

  /**
   * Due once there are so many new rows to learn from, beside those that are held back.
   *
   * @param from the first row that counts
   * @param trialAfter the rows that are held back must follow this one
   */
  private Outlook once(
      int toLearn, Cause cause, Regime regime, Instant from, Instant trialAfter, String reason) {
    Exclusions exclusions = new Exclusions(journal, regime);
    List<Instant> usable =
        monitored.freshRows().get().stream()
            .filter(row -> !row.isBefore(from) && exclusions.reasonFor(row).isEmpty())
            .toList();
    long lacking =
        (long) cause.heldBack() * journal.pace().stride()
            - Math.min(
                usable.size() - toLearn,
                usable.stream().filter(row -> row.isAfter(trialAfter)).count());
    return lacking > 0
        ? new Waiting(
            "%d more normal rows are needed for a training with the cause %s"
                .formatted(lacking, Fields.spelling(cause)))
        : new Due(new Action.Train(cause, regime, reason));
  }
}
