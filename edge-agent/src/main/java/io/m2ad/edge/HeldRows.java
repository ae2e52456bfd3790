package io.m2ad.edge;

import io.m2ad.core.table.RowGrid;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** Gives held values to the rows in which they had no reading of their own. */
final class HeldRows {
  private final Ledger ledger;

  HeldRows(Ledger ledger) {
    this.ledger = ledger;
  }

  /** At the start, for a signal whose changes may have been missed while the agent was away. */
  void end(Signal signal, Moment now) {
    Point end = HeldValues.endOf(signal, Long.MIN_VALUE);
    if (end == null) {
      return;
    }
    RowGrid grid = ledger.rows.gridOf(signal.asset);
    long start = grid.rowOf(end.time());
    if (signal.isClosedAt(start)) {
      ledger.addLate(signal, end);
    } else {
      OpenRow row = ledger.rows.open(signal.asset, start, grid.length());
      row.touchedAt = now.steady();
      ledger.add(row, signal, end, false);
    }
  }

  /** Before a row is closed. */
  void complete(OpenRow row) {
    for (Signal signal : ledger.rows.timedOf(row.asset)) {
      if (!row.timed.contains(signal)
          && !signal.isClosedAt(row.start)
          && signal.timeline != null
          && signal.timeline.holdsInto(row)) {
        ledger.join(row, signal);
      }
    }
  }

  /**
   * The time of an asset's first row that has nothing but held values, and is not open.
   *
   * @param overBy it must have ended by this time
   */
  OptionalLong next(String asset, long overBy) {
    RowGrid grid = ledger.rows.gridOf(asset);
    return ledger.rows.timedOf(asset).stream()
        .flatMapToLong(
            signal ->
                signal.timeline == null
                    ? LongStream.empty()
                    : signal.timeline.rowsToFill(grid).filter(start -> !signal.isClosedAt(start)))
        .filter(start -> !ledger.rows.of(asset).containsKey(start))
        .filter(start -> grid.startOf(start + grid.length()) <= overBy)
        .min();
  }
}
