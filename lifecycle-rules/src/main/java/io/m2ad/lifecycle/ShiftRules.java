package io.m2ad.lifecycle;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.lifecycle.shift.Finding;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Keeps the record of an asset's shifts, and keeps faults from being taken as normal. */
final class ShiftRules {
  private ShiftRules() {}

  static Optional<Action> next(Situation asset, Situation.Monitored monitored) {
    return record(asset, monitored)
        .or(() -> hold(asset.journal(), monitored))
        .or(
            () ->
                monitored.pinned()
                    ? Optional.empty()
                    : unlearnShift(asset.journal(), monitored)
                        .or(() -> unlearnAlert(asset.journal(), monitored.version())));
  }

  private static Optional<Action> record(Situation asset, Situation.Monitored monitored) {
    Journal journal = asset.journal();
    Situation.Tested test = monitored.test();
    if (test == null) {
      return Optional.empty();
    }
    Finding finding = test.finding();
    Shift open = journal.openShift().orElse(null);
    if (open != null
        && open.finding().mainSignals().stream()
            .anyMatch(
                signal ->
                    test.untested().contains(signal) && !asset.definition().excludes(signal))) {
      // No news of a sensor is not good news.
      return Optional.empty();
    }
    if (finding == null) {
      return Optional.ofNullable(open)
          .map(
              shift ->
                  new Action.RecordShift(
                      shift.closed(test.row(), false),
                      true,
                      "shift %d has ended: the errors are as in training again"
                          .formatted(shift.id())));
    }
    Shift shift =
        open == null
            ? Shift.found(
                journal.shifts().size() + 1, monitored.version().number(), test.row(), finding)
            : open.with(finding);
    return shift.equals(open)
        ? Optional.empty()
        : Optional.of(
            new Action.RecordShift(
                shift,
                open == null
                    || open.finding().course() != finding.course()
                    || open.feedback() != shift.feedback(),
                words(shift)));
  }

  private static String words(Shift shift) {
    Finding finding = shift.finding();
    return "shift %d in %s since %s: %s"
        .formatted(
            shift.id(),
            Words.few(finding.mainSignals()),
            finding.since(),
            switch (finding.course()) {
              case NEW_NORMAL ->
                  finding.repaired() != null
                      ? "it came with maintenance and has held still, so it is a new normal"
                      : "it came at once and has held still, so it is a new normal";
              case SETTLING -> "it is too recent to tell a new normal from degradation";
              case UNSURE ->
                  "it is neither a clear step nor clear growth; please say whether it is a fault or"
                      + " a new normal";
              case DEGRADATION ->
                  "the errors have grown gradually, so it is degradation and is not learnt";
            });
  }

  /** A stuck value holds very still, and would pass for a step. */
  private static Optional<Action> hold(Journal journal, Situation.Monitored monitored) {
    Set<String> signals = new TreeSet<>(journal.faultySignals(monitored.lastScored()));
    if (!monitored.keepsWatchList()) {
      signals.addAll(journal.wearingSignals());
    }
    signals.addAll(monitored.liveness().with(Liveness.Health.STUCK));
    return signals.equals(monitored.held())
        ? Optional.empty()
        : Optional.of(
            new Action.Hold(
                signals,
                signals.isEmpty()
                    ? "there is none any more: a sensor that settles at a new level can be taken as"
                        + " normal again"
                    : "these are stuck, wearing or part of a confirmed fault, so m2ad does not take"
                        + " a new level of theirs as normal: "
                        + Words.few(signals)));
  }

  private static Optional<Action> unlearnAlert(Journal journal, Version version) {
    return version
        .faultLearnt(journal)
        .map(
            fault -> {
              int earlier = requireNonNull(version.comparison()).currentVersion();
              return new Action.RollBack(
                  earlier,
                  null,
                  "model %d has learnt the alert from %s, which is now marked as a fault, so model %d is used again"
                      .formatted(version.number(), fault, earlier));
            });
  }

  private static Optional<Action> unlearnShift(Journal journal, Situation.Monitored monitored) {
    return journal
        .shift(monitored.version().regime().shift())
        .filter(shift -> shift.modelVersion() != monitored.version().number())
        .filter(shift -> journal.verdictOn(shift).equals(Optional.of(Feedback.FAULT)))
        .map(
            shift ->
                new Action.RollBack(
                    shift.modelVersion(),
                    shift,
                    "model %d has learnt shift %d, which is now marked as a fault, so model %d is used again"
                        .formatted(
                            monitored.version().number(), shift.id(), shift.modelVersion())));
  }
}
