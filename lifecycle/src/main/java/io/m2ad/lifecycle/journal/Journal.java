package io.m2ad.lifecycle.journal;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.Pace;
import io.m2ad.lifecycle.shift.Course;
import io.m2ad.lifecycle.shift.Finding;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What has happened to an asset, and what people have said of it. Each list is oldest first.
 *
 * @param stuck the rows in which sensors were reported as stuck
 */
public record Journal(
    Pace pace,
    List<Anomaly> anomalies,
    List<Shift> shifts,
    List<TimeRange> maintenance,
    List<Stuck> stuck) {
  /** Sensors whose values say nothing in these rows. */
  public record Stuck(List<String> signals, TimeRange rows) {}

  public Interval interval() {
    return pace.interval();
  }

  public List<String> stuckAt(Instant row) {
    return stuck.stream()
        .filter(any -> any.rows.contains(row))
        .flatMap(any -> any.signals.stream())
        .toList();
  }

  public Optional<Shift> openShift() {
    return shifts.stream().filter(Shift::isOpen).findFirst();
  }

  public Optional<Shift> shift(@Nullable Integer id) {
    return shifts.stream().filter(shift -> id != null && shift.id() == id).findFirst();
  }

  /** The firing alert, unless a person has said that it is normal. */
  public Optional<Anomaly> alarm() {
    return anomalies.stream()
        .filter(alert -> alert.isFiring() && !alert.isMarkedNormal())
        .findFirst();
  }

  /** What people say of a shift: of the shift itself, or else of the alerts that it raised. */
  public Optional<Feedback> verdictOn(Shift shift) {
    if (shift.feedback() != null) {
      return Optional.of(shift.feedback());
    }
    if (faultsBehind(shift).findAny().isPresent()) {
      return Optional.of(Feedback.FAULT);
    }
    return anomalies.stream()
        .filter(
            alert -> alert.feedback() == Feedback.NEW_NORMAL && alert.rows().overlaps(shift.rows()))
        // Wear that follows an accepted step is not what the person saw.
        .filter(alert -> shift.finding().course() != Course.DEGRADATION || alert.isFiring())
        .map(alert -> Feedback.NEW_NORMAL)
        .findFirst();
  }

  /**
   * Whether a model may learn a shift's levels: by a person's word or, if there is none, by the
   * test.
   */
  public boolean isNewNormal(Shift shift) {
    return verdictOn(shift)
        .map(verdict -> verdict == Feedback.NEW_NORMAL)
        .orElse(shift.finding().course() == Course.NEW_NORMAL);
  }

  /** The sensors of confirmed faults that have not gone. */
  public Set<String> faultySignals() {
    Stream<List<String>> ofShift =
        openShift().filter(shift -> verdictOn(shift).equals(Optional.of(Feedback.FAULT))).stream()
            .flatMap(
                shift ->
                    Stream.concat(
                        Stream.of(shift.finding().mainSignals()),
                        faultsBehind(shift).map(Anomaly::signals)));
    return Stream.concat(
            ofShift,
            anomalies.stream()
                .filter(alert -> alert.isFault() && alert.isFiring())
                .map(Anomaly::signals))
        .flatMap(List::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * Neither a passing fault of other sensors, nor one that maintenance has since changed, is the
   * shift. One of its own sensors may only seem to have passed, because the machine stood still.
   */
  private Stream<Anomaly> faultsBehind(Shift shift) {
    Finding finding = shift.finding();
    Instant repaired =
        finding.afterMaintenance() ? finding.levelFrom().minus(pace.block()) : Instant.MIN;
    Instant learnt = shift.retrained() ? shift.regimeFrom().plus(pace.block()) : Instant.MAX;
    return anomalies.stream()
        .filter(
            alert ->
                alert.isFault()
                    && alert.rows().overlaps(shift.rows())
                    && (!alert.recovered() || alert.isPartOf(shift)))
        .filter(alert -> alert.start().isAfter(repaired) && alert.start().isBefore(learnt));
  }
}
