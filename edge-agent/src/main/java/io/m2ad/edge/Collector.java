package io.m2ad.edge;

import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.RowsMessage;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the inputs into intervals, decides when each is over, and puts it into the outbox. */
final class Collector implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Collector.class);
  private static final long SAVE_EVERY_MILLIS = 2000;
  private static final int SAVE_AT_BYTES = 2 << 20;
  private static final int MOST_ROWS_AT_ONCE = 500;

  private final Function<String, Executor> threads;
  private final Outbox outbox;
  private final Ledger ledger;
  private final List<Feed> feeds = new ArrayList<>();
  private final HeldRows held;
  private final ClockJumps jumps;
  private EdgeConfig config;
  private long grace;
  private long quiet;
  private Moment before;
  private long closeFrom;
  private long saveAt;

  /** Whether the last round left rows to close. */
  private boolean behind;

  private @Nullable String diskTrouble;

  /** {@code threads} gives what reads the files of an input, by its name. */
  Collector(EdgeConfig config, Outbox outbox, Function<String, Executor> threads, Moment now) {
    this.config = config;
    this.outbox = outbox;
    this.threads = threads;
    this.ledger = new Ledger(config.dataDir().resolve("open-intervals"), config::gridOf);
    this.held = new HeldRows(ledger);
    this.jumps = new ClockJumps(now);
    this.grace = config.grace().toMillis();
    this.quiet = config.quiet().toMillis();
    this.before = now;
    this.closeFrom = now.steady();
    this.saveAt = now.steady();
    ledger.rows.all().forEach(row -> row.touchedAt = now.steady());
    openInputs(new HashMap<>(), now);
  }

  /**
   * Inputs that have not changed stay open, and open intervals go on.
   *
   * @param opened inputs that are connected already, by their names; they are removed from it
   */
  void reconfigure(EdgeConfig next, Map<String, Input> opened, Moment now) {
    List<Object> staying = next.inputs().stream().map(next::definitionOf).toList();
    List<Feed> leaving = feeds.stream().filter(feed -> !staying.contains(feed.definition)).toList();
    end(leaving, now);
    feeds.removeAll(leaving);
    config = next;
    grace = next.grace().toMillis();
    quiet = next.quiet().toMillis();
    ledger.rows.useGrids(next::gridOf);
    openInputs(opened, now);
  }

  private void openInputs(Map<String, Input> opened, Moment now) {
    ledger
        .rows
        .all()
        .filter(row -> row.length != ledger.rows.gridOf(row.asset).length())
        .toList()
        .forEach(this::close);
    Set<String> open = feeds.stream().map(feed -> feed.settings.name()).collect(Collectors.toSet());
    for (InputSettings input : config.inputs()) {
      if (!open.contains(input.name())) {
        feeds.add(
            new Feed(
                input,
                config,
                ledger,
                threads.apply(input.name()),
                opened.remove(input.name()),
                now));
      }
    }
    ledger.rows.signals.stream()
        .filter(signal -> feeds.stream().noneMatch(feed -> feed.holds(signal)))
        .forEach(signal -> held.end(signal, now));
  }

  /** One round of reading and closing. Says whether there is more to do at once. */
  boolean collect(Moment now) {
    noticeJump(now);
    boolean more = false;
    for (Feed feed : feeds) {
      if (!feed.settings.canWait() || !(outbox.isInMemory() || isCrowded(now))) {
        more |= feed.poll(now);
      }
    }
    boolean due = now.steady() >= saveAt;
    List<OpenRow> over = now.steady() < closeFrom ? List.of() : over(now);
    List<String> holding =
        now.steady() >= closeFrom && (due || behind) ? assetsToFill(now) : List.of();
    boolean closing = !over.isEmpty() || !holding.isEmpty();
    behind = false;
    if (closing) {
      // Before and after, so that a row that a crash makes close again is the same row.
      save(now);
      behind = !closeInOrder(over, holding, now) || over.size() == MOST_ROWS_AT_ONCE;
    }
    if (closing || due || ledger.pendingBytes() > SAVE_AT_BYTES) {
      save(now);
    }
    return more || behind;
  }

  private List<String> assetsToFill(Moment now) {
    return List.copyOf(ledger.rows.assets()).stream()
        .filter(asset -> held.next(asset, now.wall() - grace).isPresent() && !isHeldBack(asset))
        .toList();
  }

  /** Each row comes after those of held values before it. Says whether there was time for all. */
  private boolean closeInOrder(List<OpenRow> over, List<String> holding, Moment now) {
    int left = MOST_ROWS_AT_ONCE;
    for (OpenRow row : over) {
      left -= fill(row.asset, row.from, left);
      if (left == 0) {
        return false;
      }
      close(row);
    }
    for (String asset : holding) {
      left -= fill(asset, now.wall() - grace, left);
    }
    return left > 0;
  }

  /** Closes up to so many rows that have only held values, and says how many. */
  private int fill(String asset, long overBy, int most) {
    for (int count = 0; count < most; count++) {
      OptionalLong start = held.next(asset, overBy);
      if (start.isEmpty()) {
        return count;
      }
      close(ledger.rows.open(asset, start.getAsLong(), ledger.rows.gridOf(asset).length()));
    }
    return most;
  }

  private void noticeJump(Moment now) {
    ClockJumps.Jump jump = jumps.notice(now);
    before = now;
    if (jump == null) {
      return;
    }
    // The clock may come back, so nothing closes for a while, and no row before its time.
    closeFrom = now.steady() + quiet;
    ledger
        .rows
        .all()
        .filter(
            row ->
                row.from <= jump.from() && row.overAt == Long.MIN_VALUE && now.wall() > jump.from())
        .forEach(row -> row.overAt = now.steady() + row.until + grace - jump.from());
    if (jump.returned()) {
      withdrawRowsAhead(now);
    }
    feeds.forEach(feed -> feed.clockJumped(jump.from(), now));
  }

  /** What a wrong clock has stamped must not take the place of the true rows of those times. */
  private void withdrawRowsAhead(Moment now) {
    ledger.rows.all().filter(row -> row.from > now.wall()).toList().forEach(ledger::drop);

    Instant takenUpTo = Instant.ofEpochMilli(now.wall()).plus(RowsMessage.CLOCK_SLACK);
    for (String asset : outbox.assets()) {
      Instant current = Instant.ofEpochMilli(ledger.rows.gridOf(asset).rowOf(now.wall()));
      for (Instant time : List.copyOf(outbox.times(asset).tailSet(current, false))) {
        try {
          if (time.isAfter(takenUpTo) || outbox.unsent(asset).contains(time)) {
            outbox.quarantine(
                asset, time, "its time is from this machine's clock while that was ahead");
            refused(asset, time);
          }
        } catch (IOException e) {
          LOG.warn("The row of {} at {} stays in the outbox: {}", asset, time, e.getMessage());
        }
      }
    }
  }

  /** While an input has more for it, or all its inputs wait for their sources. */
  private boolean isHeldBack(String asset) {
    List<Feed> own = feeds.stream().filter(feed -> feed.rows.feeds(asset)).toList();
    return own.stream().anyMatch(Feed::hasMore)
        || (!own.isEmpty() && own.stream().allMatch(Feed::isWaiting));
  }

  private boolean isCrowded(Moment now) {
    return ledger.rows.fullness() > 1
        && ledger.rows.all().anyMatch(row -> row.until + grace <= now.wall());
  }

  private List<OpenRow> over(Moment now) {
    List<OpenRow> over = new ArrayList<>();
    for (String asset : ledger.rows.assets()) {
      if (feeds.isEmpty() || isHeldBack(asset)) {
        continue;
      }
      long reached = feeds.stream().mapToLong(feed -> feed.rows.reached(asset)).min().orElseThrow();
      long complete =
          feeds.stream().mapToLong(feed -> feed.completeUntil(asset)).min().orElseThrow();
      ledger.rows.of(asset).values().stream()
          .takeWhile(row -> row.until + grace <= Math.min(now.wall(), complete))
          .filter(row -> row.overAt <= now.steady())
          .filter(
              row ->
                  (!row.backfill && row.until + grace <= reached)
                      || now.steady() - row.touchedAt >= quiet)
          .limit(MOST_ROWS_AT_ONCE - over.size())
          .forEach(over::add);
    }
    if (over.isEmpty() && isCrowded(now)) {
      // A long backlog has filled the memory. The rows that it has left longest are most likely
      // whole.
      List<OpenRow> past =
          ledger
              .rows
              .all()
              .filter(row -> row.until + grace <= now.wall())
              .sorted(
                  Comparator.comparingLong((OpenRow row) -> row.touchedAt)
                      .thenComparingLong(row -> row.until))
              .toList();
      return past.subList(0, Math.min(MOST_ROWS_AT_ONCE, Math.max(1, past.size() / 4)));
    }
    return over;
  }

  private void close(OpenRow row) {
    held.complete(row);
    row.message(config.source()).ifPresent(message -> outbox.add(row.asset, message));
    ledger.close(row);
  }

  /**
   * A row that was refused is not stored, so its interval may have another. It may have come from a
   * wrong clock.
   */
  void refused(String asset, Instant time) {
    ledger.reopen(
        asset, time.toEpochMilli(), time.toEpochMilli() + ledger.rows.gridOf(asset).length());
  }

  private void save(Moment now) {
    boolean retrying = diskTrouble != null || outbox.isInMemory();
    if (retrying && now.steady() < saveAt) {
      ledger.skipSaving();
      return;
    }
    saveAt = now.steady() + SAVE_EVERY_MILLIS;
    feeds.forEach(feed -> ledger.place(feed.settings.name(), feed.positions()));
    try {
      // The ledger must not say of a row that it is closed while memory alone holds it.
      outbox.flush();
      ledger.save();
      feeds.forEach(Feed::saved);
      diskTrouble = null;
    } catch (IOException e) {
      ledger.skipSaving();
      if (diskTrouble == null) {
        LOG.warn(
            "The data folder cannot be written, so rows wait in memory and are sent from there: {}",
            e.getMessage());
      }
      diskTrouble = "the data folder cannot be written: " + e.getMessage();
    }
  }

  /** Null while the disk takes what it is given. */
  @Nullable String diskTrouble() {
    return diskTrouble;
  }

  /** Null if the input of this name works. */
  @Nullable String troubleOf(String input) {
    return feeds.stream()
        .filter(feed -> feed.settings.name().equals(input))
        .flatMap(feed -> Stream.ofNullable(feed.trouble()))
        .findFirst()
        .orElse(null);
  }

  Stream<Target> targets() {
    return feeds.stream().flatMap(Feed::targets);
  }

  List<AgentReport.Input> report() {
    return feeds.stream().map(Feed::report).toList();
  }

  @Override
  public void close() {
    end(feeds, before);
  }

  private void end(List<Feed> some, Moment now) {
    some.stream().filter(feed -> !feed.settings.canWait()).forEach(feed -> feed.poll(now));
    saveAt = Long.MIN_VALUE;
    save(now);
    some.parallelStream().forEach(Feed::close);
  }
}
