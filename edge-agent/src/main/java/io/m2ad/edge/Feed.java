package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.table.Cells;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Meaning;
import io.m2ad.edge.input.OffThread;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AgentReport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes one input's readings to their rows, repeats the values that hold, and keeps count. */
final class Feed implements Input.Listener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Feed.class);

  /** After a longer stall, such as a machine's sleep, nobody knows whether a value held. */
  private static final long LONGEST_CATCH_UP = 10_000;

  private static final Duration HUNG_AFTER = Duration.ofSeconds(30);

  final InputSettings settings;
  final Object definition;
  final InputRows rows;

  private final Input input;
  private final Ledger ledger;
  private final DeviceClock clock;

  private final HeldValues held;
  private final IdentityHashMap<Target, Slot> slots = new IdentityHashMap<>();
  private final Set<Slot> holding = new LinkedHashSet<>();
  private final List<NewestReading> newest = new ArrayList<>();
  private final ThrottledLog late = new ThrottledLog();
  private final ThrottledLog faults = new ThrottledLog();
  private Moment now;
  private long readings;
  private long bad;
  private @Nullable Long heardAt;
  private boolean more;
  private @Nullable String trouble = Reconnecting.CONNECTING;
  private @Nullable String defect;

  private static final class Slot {
    final Signal signal;
    final NewestReading newest;
    double number;
    @Nullable String word;
    long repeatAt;

    /** The time of its last reading that counted in full. */
    long countedAt;

    /** Whether its last reading had the agent's time. */
    boolean stamped;

    Slot(Signal signal, NewestReading newest) {
      this.newest = newest;
      this.signal = signal;
    }
  }

  /** {@code opened} is its input, if that is open already. */
  Feed(
      InputSettings settings,
      EdgeConfig config,
      Ledger ledger,
      Executor files,
      @Nullable Input opened,
      Moment now) {
    this.settings = settings;
    this.ledger = ledger;
    this.clock = new DeviceClock(settings);
    this.definition = config.definitionOf(settings);
    this.held = new HeldValues(settings, ledger, config.quiet().toMillis(), now);
    this.now = now;
    this.rows = new InputRows(settings, config, ledger, faults);
    this.input =
        opened != null
            ? opened
            : OffThread.open(
                settings,
                config.contextOf(settings, false, ledger.positionsOf(settings.name())),
                files,
                HUNG_AFTER);
  }

  /** Says whether the input has more to give at once. */
  boolean poll(Moment moment) {
    now = moment;
    try {
      more = input.poll(this, now.steady());
      defect = null;
    } catch (RuntimeException e) {
      if (defect == null) {
        LOG.error("{} has met a fault in m2ad itself; please report it", settings.name(), e);
      }
      more = false;
      defect = "an internal fault; see the agent's log";
    }
    holding.forEach(this::repeat);
    rows.polled(more, now);
    String found = defect != null ? defect : input.trouble();
    if (found != null && !found.equals(trouble) && !found.equals(Reconnecting.CONNECTING)) {
      LOG.warn("{}: {}; the agent keeps trying", settings.name(), found);
    }
    trouble = found;
    held.extend(now, !more && (settings.canWait() || found == null), rows::progress);
    return more;
  }

  /** {@code from} is what the agent's clock would show without the jump. */
  void clockJumped(long from, Moment moment) {
    now = moment;
    // A rise across the jump would be divided by a time that has not passed.
    slots.values().stream()
        .filter(slot -> slot.stamped && slot.signal.timeline != null && !held.has(slot.signal))
        .forEach(
            slot ->
                ledger.forget(
                    slot.signal,
                    requireNonNull(slot.signal.timeline).readAs.counter()
                        ? Long.MIN_VALUE
                        : now.wall()));
    held.clockJumped(from, now.wall(), (signal, point) -> rows.add(signal, point, now));
  }

  /** Whether this signal's held value goes on from before the agent's start. */
  boolean holds(Signal signal) {
    return held.has(signal);
  }

  @Override
  public void reading(Reading reading) {
    String refusal = reading.kind() == Reading.Kind.END ? null : clock.refusal(reading, now.wall());
    if (refusal != null) {
      fault(refusal);
      return;
    }
    Slot slot = slots.computeIfAbsent(reading.target(), this::slotFor);
    rows.found(slot.signal.asset);
    if (reading.target().meaning().isTimed()) {
      timedReading(slot, reading);
      return;
    }
    double number = reading.value();
    String word =
        slot.signal.numeric && reading.word() != null && Cells.isNoReading(reading.word())
            ? null
            : reading.word();
    boolean good = Double.isFinite(number) || word != null;
    long time = reading.time() == Reading.NOW ? now.wall() : reading.time();
    // Changes that come faster than a value is repeated would outvote the times when it stood
    // still.
    boolean brief =
        reading.kind() == Reading.Kind.CHANGE
            && holding.contains(slot)
            && 2 * Math.abs(time - slot.countedAt) < settings.holdEvery().toMillis();
    if (reading.kind() == Reading.Kind.CHANGE && good) {
      slot.number = number;
      slot.word = word;
      slot.repeatAt = brief ? slot.repeatAt : now.steady() + settings.holdEvery().toMillis();
      holding.add(slot);
    } else if (reading.kind() != Reading.Kind.SAMPLE) {
      holding.remove(slot);
    }
    if (!good) {
      bad += reading.kind() == Reading.Kind.END ? 0 : 1;
      return;
    }
    if (word != null && slot.signal.numeric) {
      fault(
          "%s: the word %s stands among numbers; an interval counts by what it has more of"
              .formatted(slot.signal.name, BadInputException.quote(word)));
    }
    clock.observe(reading, now.wall());
    if (rows.isPlausible(slot.signal, time, now)) {
      readings++;
      heardAt = now.wall();
      slot.newest.offer(time, number, word, now);
      if (brief) {
        ledger.widen(slot.signal, ledger.rows.gridOf(slot.signal.asset).rowOf(time), number);
      } else if (!add(slot, time, number, word)) {
        countLate(slot.signal, time);
      }
    }
  }

  private Slot slotFor(Target target) {
    Slot slot = new Slot(ledger.signalOf(target), new NewestReading(target));
    if (newest.size() < ReportedValues.MOST_PER_INPUT) {
      newest.add(slot.newest);
    }
    return slot;
  }

  /** Of a signal that is held, an angle or a counter. */
  private void timedReading(Slot slot, Reading reading) {
    Signal signal = slot.signal;
    Meaning meaning = reading.target().meaning();
    if (reading.kind() == Reading.Kind.END) {
      Optional.ofNullable(held.end(signal, now)).ifPresent(end -> rows.add(signal, end, now));
      return;
    }
    Point point = pointOf(reading, signal);
    if (point.isEnd()) {
      bad++;
    } else {
      clock.observe(reading, now.wall());
    }
    if ((point.isEnd() && !meaning.hold()) || !rows.isPlausible(signal, point.time(), now)) {
      return;
    }
    slot.stamped = reading.time() == Reading.NOW;
    boolean taken =
        rows.add(signal, meaning.hold() ? point.at(held.timeOf(signal, reading, now)) : point, now);
    if (!point.isEnd()) {
      readings++;
      heardAt = now.wall();
      slot.newest.offer(point.time(), point.number(), point.word(), now);
      if (!taken) {
        countLate(signal, point.time());
      }
    }
  }

  /** As in a table, a word among numbers is no reading. */
  private Point pointOf(Reading reading, Signal signal) {
    long time = reading.time() == Reading.NOW ? now.wall() : reading.time();
    Meaning meaning = reading.target().meaning();
    String word = reading.word();
    if (word == null) {
      double number = reading.value();
      return Double.isFinite(number) ? new Point(time, number, null) : Point.end(time);
    }
    if (!signal.numeric && !meaning.angle() && !meaning.counter()) {
      return Cells.isUnavailable(word) ? Point.end(time) : new Point(time, Double.NaN, word);
    }
    if (!Cells.isNoReading(word)) {
      fault(
          "%s: the word %s stands among numbers, and counts as no reading"
              .formatted(signal.name, BadInputException.quote(word)));
      // It may be a status that has had one number, so the next word counts.
      signal.numeric = false;
    }
    return Point.end(time);
  }

  private void countLate(Signal signal, long time) {
    late.add(
        () ->
            "%s: the reading of %s at %s came after its interval had closed, and is left out; a longer grace would take it"
                .formatted(settings.name(), signal.name, Instant.ofEpochMilli(time)));
  }

  private boolean add(Slot slot, long time, double number, @Nullable String word) {
    OpenRow row = rows.rowFor(slot.signal, time, now);
    if (row != null) {
      slot.countedAt = time;
      ledger.add(row, slot.signal, number, word);
    }
    return row != null;
  }

  private void repeat(Slot slot) {
    if (now.steady() - slot.repeatAt > LONGEST_CATCH_UP) {
      slot.repeatAt = now.steady();
    }
    for (; slot.repeatAt <= now.steady(); slot.repeatAt += settings.holdEvery().toMillis()) {
      add(slot, Math.max(0, now.wall() - (now.steady() - slot.repeatAt)), slot.number, slot.word);
    }
  }

  @Override
  public void fault(String what) {
    faults.add(() -> settings.name() + ": " + what);
  }

  /** Null while it works. */
  @Nullable String trouble() {
    return trouble;
  }

  /** Whether it has more at once, in whatever order. */
  boolean hasMore() {
    return more;
  }

  /** Whether its source is slow to say if there is more. */
  boolean isWaiting() {
    return input.isWaiting();
  }

  /** An interval that ends later than this may still lack readings that its source has. */
  long completeUntil(String asset) {
    return rows.feeds(asset) ? input.completeUntil() : Long.MAX_VALUE;
  }

  void saved() {
    input.saved();
  }

  Map<String, byte[]> positions() {
    return input.positions();
  }

  /** Those that its settings name, and those that it has found. */
  Stream<Target> targets() {
    return Stream.concat(settings.targets().stream(), slots.keySet().stream());
  }

  private @Nullable String warning() {
    String ofClock = clock.warning();
    return ofClock != null ? ofClock : input.warning();
  }

  AgentReport.Input report() {
    String state =
        trouble == null
            ? "ok"
            : trouble.equals(Reconnecting.CONNECTING) ? Reconnecting.CONNECTING : "failing";
    return new AgentReport.Input(
        settings.name(),
        state,
        state.equals("failing") ? trouble : warning(),
        slots.size(),
        readings,
        bad,
        late.count(),
        faults.count(),
        faults.last(),
        heardAt == null ? null : Instant.ofEpochSecond(heardAt / 1000),
        newest.stream().flatMap(each -> each.report().stream()).toList());
  }

  @Override
  public void close() {
    input.close();
  }
}
