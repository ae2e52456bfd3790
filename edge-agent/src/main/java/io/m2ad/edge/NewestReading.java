package io.m2ad.edge;

import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AgentReport;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One signal's newest good reading, for the agent's report. */
final class NewestReading {
  private final Target target;
  private long time = Long.MIN_VALUE;
  private double number;
  private @Nullable String word;

  NewestReading(Target target) {
    this.target = target;
  }

  /** One that is dated ahead gives way to any other, or a single wrong time would stay for good. */
  void offer(long at, double value, @Nullable String text, Moment now) {
    if (at >= time || time > now.wall()) {
      time = at;
      number = value;
      word = text;
    }
  }

  Optional<AgentReport.Value> report() {
    return time == Long.MIN_VALUE
        ? Optional.empty()
        : Optional.of(
            new AgentReport.Value(
                target.asset(),
                target.signal(),
                word == null ? number : null,
                word,
                target.unit(),
                Instant.ofEpochSecond(Math.floorDiv(time, 1000))));
  }
}
