package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.job.asset.AssetStore.Part;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SortedMap;

/**
 * An asset's recent rows: those that wait, and a sliding window of those released, on which a new
 * model catches up. Waiting rows keep their own times, since the interval comes with the model.
 */
final class RowBuffer {
  static final int MOST_WAITING = 10_000;
  static final int WINDOW = 512;
  private static final int VERSION = 1;

  private final AssetStore store;
  private final AssetState state;

  RowBuffer(AssetStore store, AssetState state) {
    this.store = store;
    this.state = state;
  }

  void add(Row row, Instant now) {
    Instant time = row.time().truncatedTo(ChronoUnit.MILLIS);
    Row joined =
        state.waiting.putIfAbsent(time, now) == null
            ? row
            : join(get(Part.WAITING, time.toEpochMilli()), row);
    put(Part.WAITING, time.toEpochMilli(), joined);
  }

  /** All that waits for one interval, as one row. */
  Row peek(Instant start, Interval interval) {
    return waitingIn(start, interval).keySet().stream()
        .map(time -> get(Part.WAITING, time.toEpochMilli()))
        .reduce(RowBuffer::join)
        .orElseThrow()
        .at(start);
  }

  /** Moves the row that {@link #peek} gave into the window. */
  void release(Row row, Interval interval) {
    discard(waitingIn(row.time(), interval));
    put(Part.WINDOW, state.released, row);
    if (state.released >= WINDOW) {
      store.remove(Part.WINDOW, state.released - WINDOW);
    }
    state.released++;
    state.lastReleased = row.time();
  }

  /** Drops copies of released rows, and rows that came too late to be joined to them. */
  void discardBefore(Instant time) {
    discard(state.waiting.headMap(time, false));
  }

  /**
   * Whether the window has passed a row's interval without all its signals; a copy has missed
   * nothing.
   */
  boolean missedItsTurn(Row row) {
    if (state.lastReleased == null || row.time().isAfter(state.lastReleased)) {
      return false;
    }
    long low = Math.max(0, state.released - WINDOW);
    if (low > 0 && row.time().isBefore(get(Part.WINDOW, low).time())) {
      return false;
    }
    long high = state.released - 1;
    while (low < high) {
      long middle = (low + high) / 2;
      if (get(Part.WINDOW, middle).time().isBefore(row.time())) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    Row released = get(Part.WINDOW, low);
    return !released.time().equals(row.time()) || !released.signals().containsAll(row.signals());
  }

  boolean isOverfull() {
    return state.waiting.size() > MOST_WAITING;
  }

  /** Keeps the newest rows of an asset that has no model yet. */
  void trim() {
    while (isOverfull()) {
      store.remove(Part.WAITING, state.waiting.pollFirstEntry().getKey().toEpochMilli());
    }
  }

  /** The window's rows after a time, oldest first. */
  Deque<Row> releasedAfter(Instant time) {
    Deque<Row> rows = new ArrayDeque<>();
    for (long n = state.released - 1; n >= Math.max(0, state.released - WINDOW); n--) {
      Row row = get(Part.WINDOW, n);
      if (!row.time().isAfter(time)) {
        break;
      }
      rows.addFirst(row);
    }
    return rows;
  }

  /** The control plane's rule too: a row that contradicts an earlier one is left out whole. */
  private static Row join(Row first, Row later) {
    return first.conflictWith(later).isPresent() ? first : first.joinedWith(later);
  }

  private SortedMap<Instant, Instant> waitingIn(Instant start, Interval interval) {
    return state.waiting.subMap(start, interval.next(start));
  }

  private void discard(SortedMap<Instant, Instant> rows) {
    rows.keySet().forEach(time -> store.remove(Part.WAITING, time.toEpochMilli()));
    rows.clear();
  }

  private Row get(Part part, long key) {
    BinaryReader in = new BinaryReader(requireNonNull(store.get(part, key)));
    in.expectVersion(VERSION, "a row in the job's state");
    return Row.read(in);
  }

  private void put(Part part, long key, Row row) {
    BinaryWriter out = new BinaryWriter().putInt(VERSION);
    row.write(out);
    store.put(part, key, out.toBytes());
  }
}
