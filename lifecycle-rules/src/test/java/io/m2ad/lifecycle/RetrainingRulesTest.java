package io.m2ad.lifecycle;

import static io.m2ad.lifecycle.Bench.A;
import static io.m2ad.lifecycle.Bench.HISTORY;
import static io.m2ad.lifecycle.Bench.ended;
import static io.m2ad.lifecycle.Bench.firing;
import static io.m2ad.lifecycle.Bench.hour;
import static io.m2ad.lifecycle.Bench.journal;
import static io.m2ad.lifecycle.Bench.shift;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Retraining;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Anomaly;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Comparison;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Version;
import io.m2ad.lifecycle.shift.Course;
import io.m2ad.lifecycle.shift.Finding;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetrainingRulesTest {
  private static final int STEP = 1100;
  private static final Shift NEW_NORMAL = shift(Course.NEW_NORMAL, STEP);

  private final Given asset = new Given();

  private void assertTrains(Cause cause) {
    asset.settle();
    assertThat(asset.next())
        .as(asset.outlook())
        .isInstanceOfSatisfying(
            Action.Train.class, train -> assertThat(train.cause()).isEqualTo(cause));
  }

  private void assertWaits(String words) {
    asset.settle();
    assertThat(asset.next()).isNull();
    assertThat(asset.outlook()).contains(words);
  }

  private static Version candidate(Cause cause, Regime regime, String... objections) {
    return new Version(
        2,
        Version.State.CANDIDATE,
        cause,
        regime,
        new Comparison(1, 168, 0, 0, 3, 0, 0, List.of(hour(1050)), List.of(objections)));
  }

  @Test
  void aBorrowedModelIsFittedAgainAtTwoWeeksAndThenGivesWay() {
    asset.model = Bench.borrowedAt(48);
    asset.attempts = new Situation.Attempts(false, hour(48), 0);
    asset.rows = 335;
    assertWaits("337 more normal rows");
    asset.rows = 336;
    assertTrains(Cause.BORROWED);

    asset.model = Bench.borrowedAt(336);
    asset.rows = 839;
    assertWaits("1 more normal rows");
    asset.rows = 840;
    assertTrains(Cause.HISTORY_GREW);
  }

  @Test
  void aFindingOpensUpdatesAndEndsOneRecord() {
    asset.test =
        new Situation.Tested(
            hour(1200), Bench.finding(Course.SETTLING, STEP, STEP, false), Set.of());
    Shift found = ((Action.RecordShift) asset.next()).shift();
    asset.journal = journal(List.of(), List.of(found));
    assertThat(asset.next()).isNull();
    asset.test =
        new Situation.Tested(
            hour(1500), Bench.finding(Course.UNSURE, STEP + 50, STEP, false), Set.of());
    assertThat(asset.next().reason()).contains("shift 1", A, hour(STEP).toString(), "please say");
    asset.test = new Situation.Tested(hour(1600), null, Set.of());
    assertThat(((Action.RecordShift) asset.next()).shift())
        .isEqualTo(found.closed(hour(1600), false));
  }

  @Test
  void aNewNormalIsTrainedOnceItHasRowsToLearnAndToTry() {
    asset.journal = journal(List.of(ended(STEP, STEP + 190, false, null)), List.of(NEW_NORMAL));
    asset.rows = STEP + 503;
    assertWaits("1 more normal rows");
    asset.rows++;
    assertTrains(Cause.SHIFT);
    assertThat(((Action.Train) asset.next()).regime()).isEqualTo(new Regime(hour(STEP), 1));
  }

  @Test
  void fasterRowsMustCoverTheMachinesCycleAsFarAsTheModelDid() {
    Interval minute = Interval.parse("1m");
    Retraining usual = asset.definition.retraining();
    assertThat(Pace.of(Interval.HOUR, usual, 50_000).stride()).isEqualTo(1);
    assertThat(Pace.of(minute, usual, 400).stride()).isEqualTo(1);
    Pace pace = Pace.of(minute, usual, 50_000);
    assertThat(pace.window()).isEqualTo(Duration.ofDays(7));
    assertThat(
            IntStream.range(0, 60_000)
                .filter(t -> pace.samples(Instant.ofEpochSecond(60L * t)))
                .map(t -> t % 60)
                .boxed()
                .toList())
        .hasSizeBetween(995, 1005)
        .containsAll(IntStream.range(0, 60).boxed().toList());
    asset.journal =
        new Journal(
            new Pace(Interval.HOUR, 4),
            List.of(),
            List.of(NEW_NORMAL),
            List.of(),
            List.of(),
            Set.of());
    asset.rows = STEP + 4 * 504 - 1;
    assertWaits("1 more normal rows");
  }

  @ParameterizedTest
  @CsvSource({"DEGRADATION, is degradation", "SETTLING, too recent", "UNSURE, needs a person"})
  void noOtherShiftIsLearntEvenOnAScheduleUntilAPersonAcceptsIt(Course course, String words) {
    asset.definition = Bench.definition("{'retraining': {'every': '1d'}}");
    asset.journal = journal(List.of(firing(STEP, null)), List.of(shift(course, STEP)));
    asset.rows = 5000;
    assertWaits(words);
    asset.journal =
        journal(
            List.of(
                new Anomaly(
                    hour(1200), hour(1201), true, List.of("z/f/mean"), Feedback.NEW_NORMAL)),
            List.of(shift(course, STEP)));
    assertWaits(words);
    asset.journal =
        journal(List.of(firing(STEP, Feedback.NEW_NORMAL)), List.of(shift(course, STEP)));
    assertThat(asset.next() instanceof Action.Train).isEqualTo(course != Course.DEGRADATION);
    asset.journal =
        journal(List.of(firing(STEP, null)), List.of(shift(course, STEP).acceptedFrom(hour(STEP))));
    assertTrains(Cause.SHIFT);
    asset.journal = journal(List.of(firing(STEP, Feedback.FAULT)), asset.journal.shifts());
    assertWaits("marked as a fault");
  }

  @Test
  void aPersonsWordOnAShiftEndsWhenItGrowsOrIsRepaired() {
    Shift accepted = shift(Course.UNSURE, STEP).acceptedFrom(hour(STEP));
    assertThat(accepted.with(Bench.finding(Course.DEGRADATION, STEP, STEP, false)).feedback())
        .isEqualTo(Feedback.NEW_NORMAL);
    assertThat(
            accepted
                .with(
                    new Finding(
                        Course.DEGRADATION,
                        hour(STEP),
                        hour(STEP),
                        null,
                        List.of(new Finding.Moved(A, Course.DEGRADATION, 14, 14, false))))
                .feedback())
        .isNull();
    assertThat(NEW_NORMAL.marked(true).with(NEW_NORMAL.finding()).feedback())
        .isEqualTo(Feedback.FAULT);
    assertThat(
            NEW_NORMAL
                .marked(true)
                .with(Bench.finding(Course.NEW_NORMAL, STEP, 2000, true))
                .feedback())
        .isNull();
  }

  @Test
  void aShiftWhoseSensorCannotBeTestedStaysAsItIs() {
    asset.journal = journal(List.of(), List.of(NEW_NORMAL.marked(true)));
    asset.test = new Situation.Tested(hour(1600), null, Set.of(A));
    assertWaits("marked as a fault");
  }

  @Test
  void aRebasedFaultIsHeldBeforeAnyShiftShows() {
    asset.rows = STEP + 300;
    asset.journal = journal(List.of(ended(STEP, STEP + 190, false, Feedback.FAULT)), List.of());
    asset.settle();
    assertThat(asset.held).containsExactly(A);
  }

  @Test
  void aModelThatLearntAFalseAlarmGoesWhenThatTurnsOutToBeAFault() {
    asset.journal = journal(List.of(ended(1050, 1060, true, Feedback.FAULT)), List.of());
    asset.undecided = List.of(candidate(Cause.REQUEST, Regime.WHOLE_HISTORY));
    assertThat(asset.next()).isInstanceOf(Action.Reject.class);
    asset.version = asset.undecided.get(0);
    assertThat(asset.next())
        .isInstanceOfSatisfying(
            Action.RollBack.class, back -> assertThat(back.version()).isEqualTo(1));
  }

  @Test
  void aStepWhoseAlertStillFiresIsOnlyProposed() {
    asset.journal = journal(List.of(firing(STEP, null)), List.of(NEW_NORMAL));
    asset.rows = 2000;
    assertWaits("an alert is firing");
    asset.definition = Bench.definition("{'retraining': {'policy': 'propose'}}");
    assertTrains(Cause.SHIFT);
    asset.undecided = List.of(candidate(Cause.SHIFT, Regime.after(NEW_NORMAL)));
    assertThat(asset.next()).isInstanceOf(Action.Propose.class);
    asset.undecided =
        List.of(
            new Version(2, Version.State.PROPOSED, Cause.SHIFT, Regime.after(NEW_NORMAL), null));
    assertWaits("model 2 waits for approval");
    asset.journal = journal(List.of(firing(STEP, Feedback.FAULT)), List.of(NEW_NORMAL));
    asset.settle();
    assertThat(asset.next()).isInstanceOf(Action.Reject.class);
  }

  @Test
  void aStepMarkedAsAFaultIsHeldAndNotLearntUntilMaintenanceChangesIt() {
    asset.rows = 3000;
    asset.journal =
        journal(List.of(ended(STEP, STEP + 190, false, Feedback.FAULT)), List.of(NEW_NORMAL));
    assertWaits("marked as a fault");
    assertThat(asset.held).containsExactly(A);
    asset.journal =
        journal(
            List.of(firing(STEP, Feedback.FAULT)),
            List.of(NEW_NORMAL.with(Bench.finding(Course.NEW_NORMAL, STEP, 2000, true))));
    assertTrains(Cause.SHIFT);
    assertThat(((Action.Train) asset.next()).regime().from()).isEqualTo(hour(2000));
  }

  @Test
  void aPassingFaultOfAnotherSensorInTheNewRegimeDoesNotCondemnIt() {
    asset.rows = 3000;
    asset.journal =
        journal(
            List.of(
                new Anomaly(hour(1500), hour(1510), true, List.of("z/f/mean", A), Feedback.FAULT)),
            List.of(NEW_NORMAL));
    assertTrains(Cause.SHIFT);
    assertThat(asset.held).isEmpty();
  }

  @Test
  void aFaultWhoseAlertEndedOverAWeekendStillCounts() {
    asset.rows = 3000;
    asset.journal =
        journal(
            List.of(
                ended(STEP, STEP + 60, true, Feedback.FAULT),
                ended(STEP + 100, STEP + 190, false, null)),
            List.of(NEW_NORMAL));
    assertWaits("marked as a fault");
    assertThat(asset.held).containsExactly(A);
  }

  @Test
  void aModelThatLearntWhatIsLaterMarkedAsAFaultIsRolledBack() {
    asset.version =
        new Version(2, Version.State.IN_USE, Cause.SHIFT, Regime.after(NEW_NORMAL), null);
    List<Shift> learnt = List.of(NEW_NORMAL.closed(hour(1700), true));
    asset.journal =
        journal(
            List.of(ended(STEP, STEP + 190, false, null), firing(1690, Feedback.FAULT)), learnt);
    assertWaits("an alert is firing");
    asset.journal = journal(List.of(ended(STEP, STEP + 190, false, Feedback.FAULT)), learnt);
    asset.settle();
    assertThat(asset.next()).isInstanceOf(Action.RollBack.class);
  }

  @Test
  void aScheduleCountsRowTimeAndBacksOffWhileNothingComesOfIt() {
    asset.definition = Bench.definition("{'retraining': {'every': '20d', 'coolDown': '15d'}}");
    asset.rows = HISTORY + 480;
    assertWaits("the schedule is due at");
    asset.rows++;
    assertTrains(Cause.SCHEDULE);
    asset.attempts = new Situation.Attempts(false, hour(HISTORY), 1);
    assertWaits("cool-down lasts until the row at " + hour(HISTORY + 720));
  }

  @Test
  void aSignalThatIsReadInANewWayIsLearntOnceItHasEnoughRows() {
    asset.troubles.add(new Trouble(Trouble.Type.READING_CHANGED, hour(STEP), List.of(A), ""));
    asset.rows = STEP + 504;
    assertWaits("learnt at the row of " + hour(STEP + 504));
    asset.rows++;
    assertTrains(Cause.READING_CHANGED);
    asset.attempts = new Situation.Attempts(false, hour(STEP + 504), 1);
    assertWaits("learnt at the row of " + hour(STEP + 672));
    asset.journal = journal(List.of(firing(1500, null)), List.of());
    assertWaits("an alert is firing");
  }

  @Test
  void aProvisionalModelIsReplacedWhenItsHistoryHasDoubled() {
    asset.model = Bench.model(Bench.rows(0, 336, t -> 0), 0);
    asset.attempts = new Situation.Attempts(false, hour(336), 0);
    asset.rows = 3 * 336 - 1;
    assertWaits("1 more normal rows");
    asset.rows++;
    assertTrains(Cause.HISTORY_GREW);
  }

  @Test
  void aPassingAlertMarkedAsANewNormalIsLearnt() {
    asset.rows = 1700;
    asset.journal = journal(List.of(ended(1300, 1310, true, Feedback.FALSE_ALARM)), List.of());
    assertWaits("nothing calls for one");
    asset.journal = journal(List.of(ended(1300, 1310, true, Feedback.NEW_NORMAL)), List.of());
    assertTrains(Cause.FEEDBACK);
  }

  @Test
  void nothingIsTrainedUnaskedWhileOffPinnedBusyOrHalfBlind() {
    asset.journal = journal(List.of(), List.of(NEW_NORMAL));
    asset.rows = 2000;
    asset.receive(6, values -> values.remove("z/f/mean"));
    assertWaits("too many sensors are out");
    asset.attempts = new Situation.Attempts(true, hour(HISTORY), 0);
    assertWaits("under way");
    asset.pinned = true;
    assertWaits("pinned");
    asset.definition = Bench.definition("{'retraining': {'policy': 'off'}}");
    assertWaits("off");
  }

  @Test
  void aCandidateIsPromotedUnlessItFailedOrWasOvertaken() {
    asset.undecided = List.of(candidate(Cause.SCHEDULE, Regime.WHOLE_HISTORY));
    assertThat(asset.next()).isInstanceOf(Action.Promote.class);
    asset.journal = journal(List.of(firing(STEP, null)), List.of());
    assertThat(asset.next().reason()).contains("not used", "has begun since");
    asset.undecided = List.of(candidate(Cause.REQUEST, Regime.WHOLE_HISTORY, "it misses a fault"));
    assertThat(asset.next().reason()).isEqualTo("model 2 is not used: it misses a fault");
  }

  @Test
  void aRequestNeedsNoApprovalUnlessAModelIsPinned() {
    asset.definition = Bench.definition("{'retraining': {'policy': 'off'}}");
    asset.undecided = List.of(candidate(Cause.REQUEST, Regime.WHOLE_HISTORY));
    assertThat(asset.next()).isInstanceOf(Action.Promote.class);
    asset.pinned = true;
    assertThat(asset.next()).isInstanceOf(Action.Propose.class);
  }

  @Test
  void aDegradingSensorIsNotRebasedUntilAPersonAcceptsIt() {
    Given worn = new Given();
    Shift shift = Bench.shift(Course.DEGRADATION, Bench.HISTORY);
    worn.journal = Bench.journal(List.of(), List.of(shift));
    worn.settle();
    assertThat(worn.held).containsExactly(Bench.A);
    worn.journal = Bench.journal(List.of(), List.of(shift.acceptedFrom(Bench.hour(Bench.HISTORY))));
    worn.settle();
    assertThat(worn.held).isEmpty();
  }
}
