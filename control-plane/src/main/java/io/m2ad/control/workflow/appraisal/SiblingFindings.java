package io.m2ad.control.workflow.appraisal;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.SharedChange;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Siblings;
import io.m2ad.control.history.RunningScores;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.Observation;
import io.m2ad.lifecycle.diagnosis.SiblingCheck;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads whether an anomaly's change is on its siblings too. */
@Singleton
final class SiblingFindings {
  /** A sample says as much as a whole fleet. */
  private static final int MOST_COMPARED = 24;

  /** In intervals. A sibling's row may be this much older than the flagged one. */
  private static final int LATEST = 3;

  private final Siblings siblings;
  private final RunningScores scores;

  SiblingFindings(Siblings siblings, RunningScores scores) {
    this.siblings = siblings;
    this.scores = scores;
  }

  /** By its newest flagged row. Once none is flagged, it stays as it was. */
  Optional<SharedChange> sharedChange(Asset asset, AlertView view, Labels labels) {
    Alert alert = view.alert();
    String type = asset.machineType();
    SharedChange before = view.appraisal().sharedChange();
    if (alert.end() != null) {
      return Optional.ofNullable(before);
    }
    if (type == null || alert.problem() != null) {
      return Optional.empty();
    }
    return scores.last(asset, new TimeRange(alert.start(), Instant.MAX), LATEST).stream()
        .filter(ScoredRow::anomalous)
        .reduce((earlier, later) -> later)
        .map(row -> judge(asset, type, AlertFindings.observed(row), labels, before != null))
        .orElse(Optional.ofNullable(before));
  }

  /** A machine at one of its limits needs a person, whatever the others do. */
  private Optional<SharedChange> judge(
      Asset asset, String type, Observation own, Labels labels, boolean wasShared) {
    return SiblingCheck.of(own, rowsAt(own.time(), asset), wasShared)
        .filter(
            shared ->
                shared.signals().stream()
                    .noneMatch(
                        signal ->
                            labels
                                .definition()
                                .signal(signal)
                                .description()
                                .limits()
                                .areReachedBy(
                                    requireNonNull(own.sensors().get(signal)).observed())))
        .map(
            shared -> {
              String first = shared.signals().get(0);
              return new SharedChange(
                  type,
                  "%s is %s expected on %d of %d running machines of the type %s."
                      .formatted(
                          labels.name(first),
                          requireNonNull(own.sensors().get(first)).error() > 0 ? "above" : "below",
                          shared.siblings() + 1,
                          shared.compared() + 1,
                          type),
                  shared.siblings() + 1,
                  shared.compared() + 1);
            });
  }

  private List<Observation> rowsAt(Instant time, Asset asset) {
    TimeRange span = new TimeRange(time.minus(asset.interval().times(LATEST)), time.plusSeconds(1));
    List<Observation> rows = new ArrayList<>();
    for (Siblings.Sibling sibling : siblings.withModels(asset, true, MOST_COMPARED)) {
      for (ScoredRow row : scores.last(sibling.asset(), span, 1)) {
        Map<String, Observation.Reading> readings = new HashMap<>();
        AlertFindings.observed(row)
            .sensors()
            .forEach((signal, reading) -> readings.put(sibling.ownName(signal), reading));
        rows.add(new Observation(row.time(), readings));
      }
    }
    return rows;
  }
}
