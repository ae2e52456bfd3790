package io.m2ad.cli.plant;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** A simulated machine, which makes readings and nothing else. */
public interface Machine {
  String name();

  /** What an engineer would say of it. */
  AssetDefinition definition();

  /** Its logger has no reading from before this. */
  default Instant commissioned() {
    return Instant.MIN;
  }

  /** The readings of one hour. Ask for the hours in order. */
  List<Row> hour(Instant start);

  /** Its hourly medians, as an agent would send them. */
  default List<Row> medians(Instant start, int hours) {
    return Series.ofReadings(
            IntStream.range(0, hours)
                .boxed()
                .flatMap(hour -> hour(start.plus(Duration.ofHours(hour))).stream())
                .toList(),
            Interval.HOUR)
        .rows();
  }
}
