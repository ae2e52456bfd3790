package io.m2ad.edge;

import io.m2ad.core.series.Row;
import io.m2ad.edge.input.Complaints;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.protocol.RowsMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the inputs into intervals, and puts each closed interval into the outbox. */
final class Collector implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Collector.class);
  private static final Duration SAVE_EVERY = Duration.ofSeconds(2);

  /** For this long, an input that cannot be read is not taken for a quiet one. */
  private static final Duration TROUBLE_PATIENCE = Duration.ofMinutes(15);

  private final EdgeConfig config;
  private final Outbox outbox;
  private final Path snapshotFile;
  private final Snapshot snapshot;
  private final List<Feed> feeds;
  private final Complaints late = new Complaints(LOG);
  private final Complaints early = new Complaints(LOG);
  private Instant savedAt;
  private boolean changed;

  private static final class Feed {
    final InputSettings settings;
    final Input input;
    Instant reached = Instant.MIN;
    Instant heardAt;
    boolean inFuture;
    String trouble = "";
    Instant readableAt;

    Feed(InputSettings settings, Input input, Instant now) {
      this.settings = settings;
      this.input = input;
      this.heardAt = now;
      this.readableAt = now;
    }
  }

  Collector(EdgeConfig config, Outbox outbox, Instant now) throws IOException {
    this.config = config;
    this.outbox = outbox;
    this.snapshotFile = config.dataDir().resolve("open-intervals");
    this.snapshot = Snapshot.load(snapshotFile);
    this.savedAt = now;
    for (Map.Entry<String, OpenIntervals> asset : snapshot.assets().entrySet()) {
      if (!asset.getValue().interval().equals(config.interval())) {
        close(asset.getKey(), asset.getValue(), List.of(), now);
        asset.setValue(asset.getValue().continuedAs(config.interval()));
      }
    }
    this.feeds =
        config.inputs().stream()
            .map(
                settings ->
                    new Feed(
                        settings,
                        settings.open(
                            snapshot.positions().getOrDefault(settings.name(), new byte[0])),
                        now))
            .toList();
  }

  /** One round of reading and closing. Says whether an input has more to give at once. */
  boolean collect(Instant now) throws IOException {
    boolean more = false;
    for (Feed feed : feeds) {
      more |= poll(feed, now);
    }
    boolean closed = false;
    for (Map.Entry<String, OpenIntervals> asset : snapshot.assets().entrySet()) {
      List<OpenIntervals.Progress> inputs =
          feeds.stream()
              .filter(feed -> feed.settings.asset().equals(asset.getKey()))
              .map(feed -> new OpenIntervals.Progress(feed.reached, feed.heardAt))
              .toList();
      closed |= close(asset.getKey(), asset.getValue(), inputs, now);
    }
    if (closed || (changed && Duration.between(savedAt, now).abs().compareTo(SAVE_EVERY) > 0)) {
      save();
      savedAt = now;
    }
    return more;
  }

  private boolean poll(Feed feed, Instant now) {
    try {
      boolean more = feed.input.poll(reading -> take(feed, reading, now));
      feed.trouble = "";
      feed.readableAt = now;
      return more;
    } catch (IOException e) {
      String trouble = String.valueOf(e.getMessage());
      if (!trouble.equals(feed.trouble)) {
        LOG.warn("{}; the agent keeps trying", trouble);
      }
      feed.trouble = trouble;
      if (now.isBefore(feed.readableAt.plus(TROUBLE_PATIENCE))) {
        feed.heardAt = now;
      }
      return false;
    }
  }

  private void take(Feed feed, Row reading, Instant now) {
    changed = true;
    feed.heardAt = now;
    OpenIntervals intervals =
        snapshot
            .assets()
            .computeIfAbsent(feed.settings.asset(), asset -> new OpenIntervals(config.interval()));
    boolean future = reading.time().isAfter(now.plus(RowsMessage.CLOCK_SLACK));
    if (future) {
      // It is the clock that may be wrong, so the reading waits for its time.
      boolean kept = intervals.hasRoomAhead(reading, now) && intervals.add(reading);
      early.add(
          "%s: the reading at %s is in the future and %s; check the clock and the zone"
              .formatted(
                  feed.settings.name(),
                  reading.time(),
                  kept ? "waits for its time" : "is left out"));
      // One stray time says nothing of how far the input has come. A run of them does.
      feed.reached = feed.inFuture ? now : feed.reached;
    } else if (!intervals.add(reading)) {
      late.add(
          "%s: the reading at %s came after its interval had closed and is left out; a longer grace would take it"
              .formatted(feed.settings.name(), reading.time()));
    } else if (reading.time().isAfter(feed.reached)) {
      feed.reached = reading.time();
    }
    feed.inFuture = future;
  }

  private boolean close(
      String asset, OpenIntervals intervals, List<OpenIntervals.Progress> inputs, Instant now)
      throws IOException {
    List<Row> rows = intervals.over(inputs, config.grace(), now);
    for (Row row : rows) {
      outbox.add(
          asset,
          RowsMessage.of(
              config.source(),
              intervals.interval().length(),
              List.of(new RowsMessage.Values(row.time(), row.numbers(), row.texts()))));
      intervals.close(row.time());
      changed = true;
    }
    return !rows.isEmpty();
  }

  private void save() throws IOException {
    feeds.forEach(feed -> snapshot.positions().put(feed.settings.name(), feed.input.position()));
    snapshot.save(snapshotFile);
    changed = false;
  }

  @Override
  public void close() throws IOException {
    try {
      save();
    } finally {
      feeds.forEach(feed -> feed.input.close());
    }
  }
}
