package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.table.RowGrid;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.ReadAs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes the open rows and the inputs' positions, and writes each change to a journal. The two are
 * saved together, so that after a crash no reading of a file is counted twice or missed.
 */
final class Ledger {
  private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);

  /** An entry starts with one of these or, for a number, with its signal's id. */
  private static final int SIGNAL = -1;

  private static final int ROW = -2;
  private static final int WORD = -3;
  private static final int TALLY = -4;
  private static final int CLOSE = -5;
  private static final int REOPEN = -6;
  private static final int POSITION = -7;
  private static final int EXTREME = -8;
  private static final int READ_AS = -9;
  private static final int POINT = -10;
  private static final int LATE_POINT = -11;
  private static final int POINTS = -12;
  private static final int JOIN = -13;
  private static final int KNOWN_UNTIL = -14;
  private static final int FORGET = -15;
  private static final int DROP = -16;
  private static final int FRAME_BYTES = 1 << 20;

  /** To be read, and changed only through this. */
  final OpenRows rows;

  private final Map<String, Map<String, byte[]>> positions = new TreeMap<>();
  private final Journal journal;
  private BinaryWriter pending = new BinaryWriter();

  /** The row that the next entries are about. */
  private @Nullable OpenRow current;

  /** Whether the file lacks changes that are not pending either. */
  private boolean stale = true;

  Ledger(Path file, Function<String, RowGrid> gridByAsset) {
    this.rows = new OpenRows(gridByAsset);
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
    if (rows.readAs(signal, target.readAs())) {
      LOG.info(
          "{} of {} is read in a new way, so its open intervals begin anew",
          signal.name,
          signal.asset);
    }
    write(signal, pending);
    return signal;
  }

  /** For a signal with a timeline. {@code supersedes} drops its readings of the same time. */
  void add(OpenRow row, Signal signal, Point point, boolean supersedes) {
    rows.add(row, signal, point, supersedes);
    turnTo(row);
    point.write(pending.putInt(POINT).putInt(signal.id)).putBoolean(supersedes);
  }

  /** The same for a time whose interval is closed. */
  void addLate(Signal signal, Point point) {
    RowGrid grid = rows.gridOf(signal.asset);
    long start = grid.rowOf(point.time());
    long next = start + grid.length();
    rows.change(signal, timeline -> timeline.addLate(start, next, point));
    point.write(pending.putInt(LATE_POINT).putInt(signal.id).putLong(start).putLong(next));
  }

  /** Gives the row the value that the signal holds. */
  void join(OpenRow row, Signal signal) {
    rows.join(row, signal);
    turnTo(row);
    pending.putInt(JOIN).putInt(signal.id);
  }

  /** Drops a timeline's readings from this time on. */
  void forget(Signal signal, long from) {
    rows.change(signal, timeline -> timeline.forget(from));
    pending.putInt(FORGET).putInt(signal.id).putLong(from);
  }

  /** Forgets a row that should never have been opened. */
  void drop(OpenRow row) {
    rows.drop(row);
    turnTo(row);
    pending.putInt(DROP);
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
    for (Signal signal : rows.signals) {
      Timeline timeline = signal.timeline;
      if (timeline != null && timeline.knownUntil != timeline.savedKnownUntil) {
        pending.putInt(KNOWN_UNTIL).putInt(signal.id).putLong(timeline.knownUntil);
        timeline.savedKnownUntil = timeline.knownUntil;
      }
    }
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
      Timeline timeline = signal.timeline;
      if (timeline != null) {
        out.putInt(KNOWN_UNTIL).putInt(signal.id).putLong(timeline.knownUntil);
        for (boolean open : List.of(true, false)) {
          for (Map.Entry<Long, Points> points :
              (open ? timeline.open : timeline.tails).entrySet()) {
            out = withRoom(out, frames);
            points
                .getValue()
                .write(
                    out.putInt(POINTS).putInt(signal.id).putLong(points.getKey()).putBoolean(open));
          }
        }
      }
    }
    for (OpenRow row : rows.all().toList()) {
      write(row, out);
      for (Signal signal : row.timed) {
        out.putInt(JOIN).putInt(signal.id);
      }
      for (Map.Entry<Signal, Tally> tally : row.tallies.entrySet()) {
        out = withRoom(out, frames);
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

  /** Ends a frame that is full. */
  private static BinaryWriter withRoom(BinaryWriter out, Journal.Frames frames) throws IOException {
    if (out.size() <= FRAME_BYTES) {
      return out;
    }
    frames.add(out.toBytes());
    return new BinaryWriter();
  }

  private static void write(Signal signal, BinaryWriter out) {
    signal.write(out.putInt(SIGNAL).putString(signal.asset).putString(signal.name));
    if (signal.readAs != null) {
      signal.readAs.write(out.putInt(READ_AS).putInt(signal.id));
    }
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
      case READ_AS -> rows.readAs(rows.signals.get(in.getInt()), ReadAs.read(in));
      case POINT ->
          rows.add(
              requireNonNull(current),
              rows.signals.get(in.getInt()),
              Point.read(in),
              in.getBoolean());
      case LATE_POINT ->
          rows.change(
              rows.signals.get(in.getInt()),
              timeline -> timeline.addLate(in.getLong(), in.getLong(), Point.read(in)));
      case POINTS ->
          rows.change(
              rows.signals.get(in.getInt()),
              timeline -> timeline.restore(in.getLong(), in.getBoolean(), Points.read(in)));
      case JOIN -> rows.join(requireNonNull(current), rows.signals.get(in.getInt()));
      case KNOWN_UNTIL ->
          rows.change(
              rows.signals.get(in.getInt()), timeline -> timeline.knownUntil = in.getLong());
      case FORGET ->
          rows.change(rows.signals.get(in.getInt()), timeline -> timeline.forget(in.getLong()));
      case DROP -> rows.drop(requireNonNull(current));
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
