package io.m2ad.lifecycle.journal;

import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.shift.Finding;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The record of a shift. An asset has at most one that is open.
 *
 * @param id counts the asset's shifts from 1
 * @param modelVersion the model under which it was found
 * @param detected the newest row at that time
 * @param end the newest row when it was closed; null while it is open
 * @param retrained whether it was closed by a model of its levels
 * @param acceptedFrom where a person has said that the new normal begins; null if none has
 */
public record Shift(
    int id,
    int modelVersion,
    Instant detected,
    Finding finding,
    @Nullable Instant end,
    boolean retrained,
    @Nullable Feedback feedback,
    @Nullable Instant acceptedFrom) {

  public static Shift found(int id, int modelVersion, Instant row, Finding finding) {
    return new Shift(id, modelVersion, row, finding, null, false, null, null);
  }

  public boolean isOpen() {
    return end == null;
  }

  public TimeRange rows() {
    return new TimeRange(finding.since(), end == null ? Instant.MAX : end.plusSeconds(1));
  }

  /** The first row of the regime that it would start. */
  public Instant regimeFrom() {
    return acceptedFrom != null ? acceptedFrom : finding.levelFrom();
  }

  /** Its start never moves later, as a new model or a long look back may no longer see it. */
  public Shift with(Finding newer) {
    Finding kept =
        new Finding(
            newer.course(),
            Collections.min(List.of(finding.since(), newer.since())),
            newer.levelFrom(),
            newer.afterMaintenance(),
            newer.sensors());
    return new Shift(id, modelVersion, detected, kept, end, retrained, feedback, acceptedFrom);
  }

  public Shift with(@Nullable Feedback said, @Nullable Instant from) {
    return new Shift(id, modelVersion, detected, finding, end, retrained, said, from);
  }

  public Shift closed(Instant row, boolean byRetraining) {
    return new Shift(
        id, modelVersion, detected, finding, row, byRetraining, feedback, acceptedFrom);
  }

  public Shift reopened() {
    return new Shift(id, modelVersion, detected, finding, null, false, feedback, acceptedFrom);
  }
}
