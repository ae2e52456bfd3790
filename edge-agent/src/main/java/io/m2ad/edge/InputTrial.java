package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.OffThread;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.Target;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one input has shown during a {@link Check}, and whether that is well. */
final class InputTrial implements Input.Listener, AutoCloseable {
  /** A second machine on a topic, or a wrong clock, may show only after the first readings. */
  private static final long LISTEN_ON_MILLIS = 2000;

  private static final int MOST_FAULTS = 10;

  private final InputSettings settings;
  private final Input input;
  private final Set<Target> listed;
  private final Map<Target, SignalTrial> signals = new LinkedHashMap<>();
  private final Set<String> faults = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final DeviceClock clock;

  /** Judges retained readings as if they were live, for a hint. */
  private final DeviceClock ifLive;

  private long faultCount;
  private Moment now = new Moment(0, 0);
  private boolean more = true;

  /** When it had shown all that it must, by the steady clock. */
  private @Nullable Long shownAt;

  /** When it first worked, by the same clock. */
  private @Nullable Long workingAt;

  InputTrial(InputSettings settings, Input input) {
    this.settings = settings;
    this.input = input;
    this.clock = new DeviceClock(settings);
    this.ifLive = new DeviceClock(settings);
    this.listed = new LinkedHashSet<>(settings.targets());
    listed.forEach(target -> signals.put(target, new SignalTrial(target)));
  }

  static InputTrial open(EdgeConfig config, InputSettings input, Duration patience) {
    return new InputTrial(
        input,
        OffThread.open(
            input,
            config.contextOf(input, true, Map.of()),
            OffThread.threadFor(input.name()),
            patience.dividedBy(2)));
  }

  /** Says whether it has more at once. */
  boolean poll(Moment moment) {
    now = moment;
    more = input.poll(this, now.steady());
    if (workingAt == null && input.trouble() == null) {
      workingAt = now.steady();
    }
    if (shownAt == null && hasShownAll()) {
      shownAt = now.steady();
    }
    return more;
  }

  @Override
  public void reading(Reading reading) {
    if (reading.kind() == Reading.Kind.END) {
      return;
    }
    SignalTrial signal = signals.computeIfAbsent(reading.target(), SignalTrial::new);
    String refusal = clock.refusal(reading, now.wall());
    if (refusal != null) {
      fault(refusal);
      signal.refused();
      return;
    }
    if (signal.add(reading)) {
      clock.observe(reading, now.wall());
      if (!settings.canWait()) {
        ifLive.observe(reading.at(reading.time()), now.wall());
      }
    }
  }

  @Override
  public void fault(String what) {
    faultCount++;
    if (faults.size() < MOST_FAULTS) {
      faults.add(what);
    }
  }

  @Override
  public void note(String what) {
    if (notes.size() < MOST_FAULTS) {
      notes.add(what);
    }
  }

  /** A bad reading is worth waiting out, unless a fault has settled the verdict. */
  private boolean hasShownAll() {
    return input.trouble() == null
        && !signals.isEmpty()
        && input.unread().isEmpty()
        && listed.stream()
            .map(signals::get)
            .filter(Objects::nonNull)
            .allMatch(signal -> faultCount > 0 ? signal.isHeard() : signal.hasValue());
  }

  boolean isDone() {
    return !more
        && !input.isSettling()
        && (settings.canWait() || (shownAt != null && now.steady() - shownAt >= LISTEN_ON_MILLIS));
  }

  /** For a change from the server, which must not wait for a signal that is sent once an hour. */
  boolean hasProvedItself() {
    return objection() == null
        && (shownAt != null
            || (!more
                && !input.isSettling()
                && workingAt != null
                && now.steady() - workingAt >= LISTEN_ON_MILLIS));
  }

  /** What speaks against running it; null if nothing. A bad line among good ones does not. */
  @Nullable String objection() {
    String trouble = input.trouble();
    if (trouble != null) {
      return inWords(trouble);
    }
    if (signals.values().stream().noneMatch(SignalTrial::hasValue)) {
      return faults.stream()
          .findFirst()
          .map(fault -> "no good reading came: " + fault)
          .orElse(null);
    }
    return signals.values().stream()
        .filter(signal -> settings.canWait() && !more && !signal.isHeard())
        .map(
            signal ->
                "its source has nothing for the signal "
                    + BadInputException.quote(signal.target.signal()))
        .findFirst()
        .orElse(null);
  }

  static String inWords(String trouble) {
    return trouble.equals(Reconnecting.CONNECTING) ? "no answer in time" : trouble;
  }

  /** Says whether it is well. */
  boolean print(PrintWriter out) {
    List<String> unread = input.unread();
    String failure = failure(unread);
    out.println(verdict(settings.name(), failure));
    signals.values().forEach(signal -> signal.lines().forEach(line -> out.println("  " + line)));
    String warning = clock.warning();
    String hint = ifLive.warning();
    Stream.of(
            faults.stream(),
            notes.stream(),
            unread.stream(),
            Stream.ofNullable(Objects.equals(warning, failure) ? null : warning),
            Stream.ofNullable(
                warning == null && hint != null
                    ? "a reading that its source had kept may just be old. If it is fresh: " + hint
                    : null))
        .flatMap(each -> each)
        .forEach(note -> out.println("  note: " + note));
    return failure == null;
  }

  private @Nullable String failure(List<String> unread) {
    long lacking =
        signals.values().stream()
            .filter(signal -> listed.contains(signal.target) && !signal.hasValue())
            .count();
    return Stream.of(
            input.trouble(),
            clock.warning(),
            faultCount == 0
                ? null
                : "%d %s; see the notes"
                    .formatted(faultCount, faultCount == 1 ? "fault" : "faults"),
            signals.values().stream().anyMatch(SignalTrial::isDoubtful)
                ? "a value was not understood"
                : null,
            signals.values().stream().anyMatch(SignalTrial::hasValue)
                ? null
                : "no good reading came",
            lacking > 0 || !unread.isEmpty() ? "not every signal had a good reading" : null)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  static String verdict(String name, @Nullable String failure) {
    return failure == null ? name + ": ok" : name + ": failed: " + inWords(failure);
  }

  @Override
  public void close() {
    input.close();
  }
}
