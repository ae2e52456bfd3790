package io.m2ad.control.workflow.overview;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Siblings;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.history.RunningScores;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Medians;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts an asset's sensor beside the same sensor on the machines of its type and site. */
@Singleton
public final class SiblingComparisons {
  private static final int MOST_SIBLINGS = 24;
  private static final int PARTS = 120;

  /** With no start given: 30 days of hours. */
  private static final int USUAL_ROWS = 720;

  private final Siblings siblings;
  private final RunningScores scores;
  private final SignalCatalog signalCatalog;
  private final SignalLabels signalLabels;

  SiblingComparisons(
      Siblings siblings,
      RunningScores scores,
      SignalCatalog signalCatalog,
      SignalLabels signalLabels) {
    this.siblings = siblings;
    this.scores = scores;
    this.signalCatalog = signalCatalog;
    this.signalLabels = signalLabels;
  }

  /**
   * Within {@link Assets#read}.
   *
   * @param asked null for the sensor with the largest share of the newest running row
   */
  public SiblingComparison of(Asset asset, @Nullable String asked, TimeRange span) {
    if (asked != null && !signalCatalog.of(asset).all().contains(asked)) {
      throw BadInputException.ofField(
          "signal",
          "%s has no signal %s".formatted(asset.id().asset(), BadInputException.quote(asked)));
    }
    ScoredRow newest = scores.last(asset, span, 1).stream().findFirst().orElse(null);
    if (newest == null || newest.sensors().isEmpty()) {
      return new SiblingComparison(asked, null, null, List.of(), List.of());
    }
    String signal =
        asked != null
            ? asked
            : Collections.max(
                    newest.sensors().entrySet(),
                    Comparator.comparingDouble(sensor -> sensor.getValue().share()))
                .getKey();
    List<Instant> times = partsOf(asset, span, newest.time());
    List<SiblingComparison.Machine> machines =
        new ArrayList<>(List.of(machineOf(asset, signal, times)));
    for (Siblings.Sibling sibling : siblings.withModels(asset, true, MOST_SIBLINGS)) {
      sibling
          .theirName(signal)
          .ifPresent(theirs -> machines.add(machineOf(sibling.asset(), theirs, times)));
    }
    Labels labels = signalLabels.of(asset);
    return new SiblingComparison(
        signal, labels.unit(signal), summaryOf(machines, signal, labels), times, machines);
  }

  /** The last of them is the newest row. */
  private List<Instant> partsOf(Asset asset, TimeRange span, Instant last) {
    Instant from =
        span.from().equals(Instant.MIN)
            ? last.minus(asset.interval().times(USUAL_ROWS))
            : span.from();
    Instant first = scores.first(asset, new TimeRange(from, last.plusSeconds(1)), 1).get(0).time();
    long rows = Duration.between(first, last).dividedBy(asset.interval().length());
    long stride = rows / PARTS + 1;
    return LongStream.rangeClosed(-rows / stride, 0)
        .mapToObj(part -> last.plus(asset.interval().times(part * stride)))
        .toList();
  }

  private SiblingComparison.Machine machineOf(Asset asset, String signal, List<Instant> times) {
    @Nullable Double[] observed = new Double[times.size()];
    @Nullable Double[] errors = new Double[times.size()];
    for (ScoredRow row : scores.at(asset, times)) {
      ScoredRow.Sensor sensor = row.sensors().get(signal);
      if (sensor != null) {
        int at = Collections.binarySearch(times, row.time());
        int part = at >= 0 ? at : -at - 2;
        observed[part] = sensor.observed();
        errors[part] = sensor.observed() - sensor.expected();
      }
    }
    Instant last = times.get(times.size() - 1);
    return new SiblingComparison.Machine(
        asset.id().asset(),
        signal,
        Arrays.asList(observed),
        Arrays.asList(errors),
        scores
            .last(
                asset,
                new TimeRange(times.get(Math.max(0, times.size() - 2)), last.plusSeconds(1)),
                1)
            .stream()
            .flatMap(row -> Stream.ofNullable(row.sensors().get(signal)))
            .map(sensor -> sensor.observed() - sensor.expected())
            .findFirst()
            .orElse(null));
  }

  private static @Nullable String summaryOf(
      List<SiblingComparison.Machine> machines, String signal, Labels labels) {
    Double own = machines.get(0).nowFromExpected();
    double[] theirs =
        machines.stream()
            .skip(1)
            .flatMap(machine -> Stream.ofNullable(machine.nowFromExpected()))
            .mapToDouble(error -> error)
            .toArray();
    if (own == null || theirs.length == 0) {
      return null;
    }
    DoubleFunction<String> off =
        error ->
            "%s %s expected"
                .formatted(labels.distance(signal, error), error < 0 ? "below" : "above");
    return "%s is %s here. On %s, it is %s%s."
        .formatted(
            labels.name(signal),
            off.apply(own),
            Words.counted(theirs.length, "running sibling"),
            off.apply(Medians.of(theirs)),
            theirs.length > 1 ? " at the median" : "");
  }
}
