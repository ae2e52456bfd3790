package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.table.RowGrid;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.protocol.RowsMessage;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the open row for each of one input's readings, and knows how far the input has come. */
final class InputRows {
  private static final int MOST_AHEAD = 1000;
  private static final long SLACK = RowsMessage.CLOCK_SLACK.toMillis();

  private final InputSettings settings;
  private final Ledger ledger;

  private final ThrottledLog faults;
  private final Map<String, Progress> progress = new HashMap<>();

  /** How far the input has come with one asset. */
  private static final class Progress {
    long reached = Long.MIN_VALUE;

    /** How far it was when it last had nothing more to give. */
    long rested = Long.MIN_VALUE;

    /** The row of its last reading. */
    @Nullable OpenRow row;
  }

  InputRows(InputSettings settings, EdgeConfig config, Ledger ledger, ThrottledLog faults) {
    this.settings = settings;
    this.ledger = ledger;

    this.faults = faults;
    settings.assets().forEach(asset -> progress.put(asset, new Progress()));
    if (settings.findsAssets()) {
      // Their open rows wait for what it has yet to read, as those of a named asset do.
      ledger.rows.assets().stream()
          .filter(Predicate.not(Set.copyOf(config.assets())::contains))
          .forEach(asset -> progress.put(asset, new Progress()));
    }
  }

  /** {@code more} is whether the input has more to give at once. */
  void polled(boolean more, Moment now) {
    for (Progress asset : progress.values()) {
      asset.reached = Math.min(asset.reached, now.wall());
      asset.rested = more ? Math.min(asset.rested, now.wall()) : asset.reached;
    }
  }

  /**
   * It is the agent's clock that may be wrong, so a reading from the future waits for its time
   * while there is room. A live one for a timeline does not, as it would spoil those around it.
   */
  boolean isPlausible(Signal signal, long time, Moment now) {
    if (time >= 0 && time <= now.wall() + SLACK) {
      return true;
    }
    NavigableMap<Long, OpenRow> open = ledger.rows.of(signal.asset);
    boolean kept =
        time >= 0
            && (signal.timeline == null || settings.canWait())
            && time < Outbox.END_OF_TIME.toEpochMilli()
            && (open.containsKey(ledger.rows.gridOf(signal.asset).rowOf(time))
                || (ledger.rows.fullness() < 0.5 && open.tailMap(now.wall()).size() < MOST_AHEAD));
    faults.add(
        () ->
            "%s: the reading of %s at %s is %s and %s; check the clocks and the zone"
                .formatted(
                    settings.name(),
                    signal.name,
                    Instant.ofEpochMilli(time),
                    time < 0 ? "before 1970" : "in the future",
                    kept ? "waits for its time" : "is left out"));
    return kept;
  }

  boolean add(Signal signal, Point point, Moment now) {
    OpenRow row = rowFor(signal, point.time(), now);
    if (row == null) {
      ledger.addLate(signal, point);
    } else {
      ledger.add(
          row, signal, point, !settings.canWait() && requireNonNull(signal.timeline).readAs.hold());
    }
    return row != null;
  }

  /** Null if the signal has closed that interval. */
  @Nullable OpenRow rowFor(Signal signal, long time, Moment now) {
    Progress of = progressOf(signal.asset);
    RowGrid grid = ledger.rows.gridOf(signal.asset);
    long start = grid.rowOf(time);
    if (signal.isClosedAt(start)) {
      return null;
    }
    OpenRow row = ledger.rows.open(signal.asset, start, grid.length());
    row.backfill |= row.isEmpty() && row.until <= (settings.canWait() ? of.rested : of.reached);
    if (!settings.canWait() && of.row != null && start > of.row.next()) {
      // A leap in time may be from old readings to live ones, and back.
      of.row.backfill = true;
    }
    of.row = row;
    row.touchedAt = now.steady();
    // One stray time from the future says nothing of how far a backlog has come.
    if (time <= now.wall() + SLACK) {
      of.reached = Math.max(of.reached, time);
    }
    return row;
  }

  /** How far it has read for an asset; for ever, if it has nothing to do with that. */
  long reached(String asset) {
    Progress of = progress.get(asset);
    return of == null ? Long.MAX_VALUE : of.reached;
  }

  /** As {@link #reached}, for an asset that is the input's from now on. */
  long progress(String asset) {
    return progressOf(asset).reached;
  }

  void found(String asset) {
    progressOf(asset);
  }

  boolean feeds(String asset) {
    return progress.containsKey(asset);
  }

  private Progress progressOf(String asset) {
    return progress.computeIfAbsent(asset, any -> new Progress());
  }
}
