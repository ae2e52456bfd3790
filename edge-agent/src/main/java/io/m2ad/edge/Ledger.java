package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.edge.input.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Changes the open rows and the inputs' positions, and writes each change to a journal. The two are
 * saved together, so that after a crash no reading of a file is counted twice or missed.
 */
final class Ledger {
  /** An entry starts with one of these or, for a number, with its signal's id. */
  private static final int SIGNAL = -1;

  private static final int ROW = -2;
  private static final int WORD = -3;
  private static final int TALLY = -4;
  private static final int CLOSE = -5;
  private static final int REOPEN = -6;
  private static final int POSITION = -7;
  private static final int EXTREME = -8;
  private static final int FRAME_BYTES = 1 << 20;

  /** To be read, and changed only through this. */
  final OpenRows rows = new OpenRows();

  private final Map<String, Map<String, byte[]>> positions = new TreeMap<>();
  private final Journal journal;
  private BinaryWriter pending = new BinaryWriter();

  /** The row that the next entries are about. */
  private @Nullable OpenRow current;

  /** Whether the file lacks changes that are not pending either. */
  private boolean stale = true;

  Ledger(Path file) {
    this.journal = new Journal(file);
    journal.replay(
        frame -> {
          for (BinaryReader in = new BinaryReader(frame); in.hasMore(); ) {
            replay(in.getInt(), in);
          }
        });
    current = null;
  }

  Signal signalOf(Target target) {
    Signal signal = rows.signal(target.asset(), target.signal());
    signal.summaries = target.summaries();
    write(signal, pending);
    return signal;
  }

  /** A number, or else a word. */
  void add(OpenRow row, Signal signal, double number, @Nullable String word) {
    rows.add(row, signal, number, word);
    turnTo(row);
    if (word == null) {
      pending.putInt(signal.id).putDouble(number);
    } else {
      pending.putInt(WORD).putInt(signal.id).putString(word);
    }
  }

  /** Counts a number for an open interval's least and greatest alone. */
  void widen(Signal signal, long start, double number) {
    OpenRow row = rows.of(signal.asset).get(start);
    Tally tally = row == null ? null : row.tallies.get(signal);
    if (row != null && tally != null && Double.isFinite(number)) {
      tally.widen(number);
      turnTo(row);
      pending.putInt(EXTREME).putInt(signal.id).putDouble(number);
    }
  }

  /** Forgets a row, once it is in the outbox. */
  void close(OpenRow row) {
    rows.close(row);
    turnTo(row);
    pending.putInt(CLOSE);
  }

  /** Lets an asset's signals have values for these times again. */
  void reopen(String asset, long from, long to) {
    rows.reopen(asset, from, to);
    pending.putInt(REOPEN).putString(asset).putLong(from).putLong(to);
  }

  Map<String, byte[]> positionsOf(String input) {
    return Map.copyOf(positions.getOrDefault(input, Map.of()));
  }

  void place(String input, Map<String, byte[]> now) {
    Map<String, byte[]> before = positions.getOrDefault(input, Map.of());
    before.keySet().stream()
        .filter(part -> !now.containsKey(part))
        .forEach(part -> write(input, part, new byte[0], pending));
    now.forEach(
        (part, position) -> {
          if (!Arrays.equals(position, before.get(part))) {
            write(input, part, position, pending);
          }
        });
    positions.put(input, new HashMap<>(now));
  }

  int pendingBytes() {
    return pending.size();
  }

  /** Leaves the file as it is, until the next {@link #save} writes it anew. */
  void skipSaving() {
    stale = true;
    pending = new BinaryWriter();
    current = null;
  }

  void save() throws IOException {
    boolean anew = stale || journal.isWorthRewriting();
    byte[] frame = anew ? new byte[0] : pending.toBytes();
    skipSaving();
    if (anew) {
      journal.rewrite(this::writeAll);
    } else if (frame.length > 0) {
      journal.append(frame);
    }
    stale = false;
  }

  private void turnTo(OpenRow row) {
    if (!row.equals(current)) {
      current = row;
      write(row, pending);
    }
  }

  private void writeAll(Journal.Frames frames) throws IOException {
    BinaryWriter out = new BinaryWriter();
    for (Signal signal : rows.signals) {
      write(signal, out);
    }
    for (OpenRow row : rows.all().toList()) {
      write(row, out);
      for (Map.Entry<Signal, Tally> tally : row.tallies.entrySet()) {
        if (out.size() > FRAME_BYTES) {
          frames.add(out.toBytes());
          out = new BinaryWriter();
        }
        tally.getValue().write(out.putInt(TALLY).putInt(tally.getKey().id));
      }
    }
    BinaryWriter last = out;
    positions.forEach(
        (input, parts) -> parts.forEach((part, position) -> write(input, part, position, last)));
    if (last.size() > 0) {
      frames.add(last.toBytes());
    }
  }

  private static void write(Signal signal, BinaryWriter out) {
    signal.write(out.putInt(SIGNAL).putString(signal.asset).putString(signal.name));
  }

  private static void write(OpenRow row, BinaryWriter out) {
    out.putInt(ROW).putString(row.asset).putLong(row.start).putLong(row.length);
  }

  /** An empty position removes the part. */
  private static void write(String input, String part, byte[] position, BinaryWriter out) {
    out.putInt(POSITION).putString(input).putString(part).putBytes(position);
  }

  private void replay(int entry, BinaryReader in) {
    switch (entry) {
      case SIGNAL -> rows.signal(in.getString(), in.getString()).restore(in);
      case ROW -> current = rows.open(in.getString(), in.getLong(), in.getLong());
      case WORD ->
          rows.add(
              requireNonNull(current), rows.signals.get(in.getInt()), Double.NaN, in.getString());
      case TALLY ->
          rows.put(requireNonNull(current), rows.signals.get(in.getInt()), Tally.read(in));
      case EXTREME ->
          requireNonNull(requireNonNull(current).tallies.get(rows.signals.get(in.getInt())))
              .widen(in.getDouble());
      case CLOSE -> rows.close(requireNonNull(current));
      case REOPEN -> rows.reopen(in.getString(), in.getLong(), in.getLong());
      case POSITION ->
          positions
              .computeIfAbsent(in.getString(), any -> new HashMap<>())
              .compute(
                  in.getString(),
                  (part, old) -> {
                    byte[] position = in.getBytes();
                    return position.length == 0 ? null : position;
                  });
      default -> rows.add(requireNonNull(current), rows.signals.get(entry), in.getDouble(), null);
    }
  }
}
