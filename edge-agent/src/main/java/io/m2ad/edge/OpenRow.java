package io.m2ad.edge;

import io.m2ad.protocol.RowsMessage;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** An asset's interval that still takes readings. Times are milliseconds. */
final class OpenRow {
  final String asset;
  final long start;
  final long length;
  final Map<Signal, Tally> tallies = new LinkedHashMap<>();

  /** When it last took a reading, by the steady clock. */
  long touchedAt;

  /** Whether its input had already read past it, so that only a pause tells that it is complete. */
  boolean backfill;

  OpenRow(String asset, long start, long length) {
    this.asset = asset;
    this.start = start;
    this.length = length;
  }

  long end() {
    return start + length;
  }

  RowsMessage.Values values() {
    RowsMessage.Values row =
        new RowsMessage.Values(
            Instant.ofEpochMilli(start), new LinkedHashMap<>(), new LinkedHashMap<>());
    tallies.forEach((signal, tally) -> tally.putInto(row, signal));
    return row;
  }
}
