package io.m2ad.benchmark;

import io.m2ad.core.model.Score;
import io.m2ad.core.settings.SignalLimits;
import io.m2ad.lifecycle.prognosis.Prognosis;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One moment at which the product is asked for a time to limit.
 *
 * @param kind the table's line
 * @param scores those until that moment
 * @param alertStart null if no alert is firing
 * @param reached when the sensor first reads the limit; null if it has no trend towards it
 */
record LimitTrial(
    String kind,
    List<Score> scores,
    @Nullable Instant alertStart,
    String sensor,
    double limit,
    @Nullable Instant reached) {
  Instant now() {
    return scores.get(scores.size() - 1).time();
  }

  Optional<TimeToLimit> answer() {
    if (alertStart == null) {
      return Optional.empty();
    }
    Set<Instant> read =
        Set.copyOf(Prognosis.rowsToRead(scores.stream().map(Score::time).toList(), alertStart));
    return Prognosis.of(
        scores.stream().filter(row -> read.contains(row.time())).toList(),
        alertStart,
        Map.of(sensor, new SignalLimits(null, limit, null, null)));
  }
}
