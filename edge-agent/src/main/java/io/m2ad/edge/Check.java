package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries the broker and each input, and prints a reading of each signal. It keeps and forwards
 * nothing.
 */
final class Check {
  private static final long PAUSE_MILLIS = 50;

  /** What an input has shown. */
  private static final class Trial implements Input.Listener {
    final InputSettings settings;
    final Input input;
    final Map<Target, Reading> last = new LinkedHashMap<>();
    final Set<String> faults = new LinkedHashSet<>();
    boolean more = true;

    Trial(InputSettings settings, EdgeConfig config) {
      this.settings = settings;
      this.input = settings.open(config.contextOf(settings, true, Map.of()));
    }

    @Override
    public void reading(Reading reading) {
      if (reading.kind() != Reading.Kind.END) {
        last.merge(
            reading.target(),
            reading,
            (earlier, later) -> isGood(later) || !isGood(earlier) ? later : earlier);
      }
    }

    @Override
    public void fault(String what) {
      if (faults.size() < 5) {
        faults.add(what);
      }
    }

    boolean isWell() {
      return input.trouble() == null
          && !last.isEmpty()
          && settings.targets().stream()
              .allMatch(
                  target -> last.containsKey(target) && isGood(requireNonNull(last.get(target))));
    }

    boolean isDone() {
      return !more && !input.isSettling() && (isWell() || settings.canWait());
    }
  }

  private Check() {}

  /** Says whether all is well. It returns as soon as that is so, or after {@code patience}. */
  static boolean run(EdgeConfig config, Duration patience, PrintWriter out)
      throws InterruptedException {
    List<Trial> trials =
        config.inputs().stream().map(settings -> new Trial(settings, config)).toList();
    try (MqttLink link =
        MqttLink.open(
            config.broker(),
            new Session(
                config.clientId(true), false, List.of(Channel.RECEIPT.filter(config.site()))),
            receipt -> receipt.acknowledgement().run())) {
      for (long began = System.nanoTime(); System.nanoTime() - began < patience.toNanos(); ) {
        trials.forEach(
            trial ->
                trial.more =
                    trial.input.poll(trial, TimeUnit.NANOSECONDS.toMillis(System.nanoTime())));
        if (link.isConnected() && trials.stream().allMatch(Trial::isDone)) {
          break;
        }
        Thread.sleep(trials.stream().anyMatch(trial -> trial.more) ? 1 : PAUSE_MILLIS);
      }
      out.println(line("broker " + config.broker(), link.trouble()));
      trials.forEach(trial -> print(trial, patience, out));
      return link.isConnected() && trials.stream().allMatch(Trial::isWell);
    } finally {
      trials.forEach(trial -> trial.input.close());
    }
  }

  private static void print(Trial trial, Duration patience, PrintWriter out) {
    out.println(line(trial.settings.name(), trial.input.trouble()));
    Stream.concat(trial.settings.targets().stream(), trial.last.keySet().stream())
        .distinct()
        .forEach(
            target -> {
              Reading reading = trial.last.get(target);
              out.printf(
                  "  %s %s: %s%n",
                  target.asset(), target.signal(), reading == null ? "no reading" : shown(reading));
            });
    if (trial.last.isEmpty() && trial.settings.targets().isEmpty()) {
      out.printf("  no reading within %d s%n", patience.toSeconds());
    }
    trial.faults.forEach(fault -> out.println("  note: " + fault));
  }

  private static String line(String name, @Nullable String trouble) {
    return name
        + ": "
        + (trouble == null
            ? "ok"
            : "failed: "
                + (trouble.equals(Reconnecting.CONNECTING) ? "no answer in time" : trouble));
  }

  private static boolean isGood(Reading reading) {
    return reading.word() != null || Double.isFinite(reading.target().scaled(reading.number()));
  }

  private static String shown(Reading reading) {
    Target target = reading.target();
    String value =
        !isGood(reading)
            ? "no value, or one of bad quality"
            : reading.word() != null
                ? BadInputException.quote(reading.word())
                : (new BigDecimal(target.scaled(reading.number()), new MathContext(10))
                            .stripTrailingZeros()
                            .toPlainString()
                        + " "
                        + target.unit())
                    .strip();
    return value
        + (reading.time() == Reading.NOW ? "" : " at " + Instant.ofEpochMilli(reading.time()));
  }
}
