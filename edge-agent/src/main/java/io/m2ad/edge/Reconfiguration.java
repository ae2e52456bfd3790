package io.m2ad.edge;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.OffThread;
import io.m2ad.edge.managed.Allowance;
import io.m2ad.protocol.AgentInstructions.Configuration;
import io.m2ad.protocol.GatewayState.ConfigurationId;
import io.m2ad.protocol.GatewayState.RefusedConfiguration;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a configuration from the server while the agent goes on working. It is checked and tried on
 * another thread. Then the changed live inputs connect before the old ones close, and if the result
 * does not work, the agent goes back.
 */
final class Reconfiguration implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Reconfiguration.class);

  private final GatewayFile file;
  private final Allowance allowance;
  private final StoredConfiguration stored;
  private final Parts parts;
  private final Map<String, Input> opened = new HashMap<>();
  private EdgeConfig good;
  private @Nullable Configuration running;
  private @Nullable RefusedConfiguration refused;
  private @Nullable Configuration wanted;
  private @Nullable Attempt attempt;

  /** The parts of the agent that follow its configuration. */
  interface Parts {
    /**
     * Takes over the inputs that are {@code opened}, by their names, and removes them from there.
     */
    void apply(EdgeConfig config, Map<String, Input> opened, Moment now);

    /** Why an input of this name does not work; null if it does. */
    @Nullable String troubleOf(String input);

    /** The same for {@code republish}. */
    @Nullable String republishTrouble();
  }

  private enum Step {
    CHECKING,
    CONNECTING,
    PROVING
  }

  private static final class Attempt {
    final Configuration version;
    final FutureTask<EdgeConfig> checked;
    Step step = Step.CHECKING;

    /** By the steady clock. */
    long deadline;

    Attempt(Configuration version, FutureTask<EdgeConfig> checked, long deadline) {
      this.version = version;
      this.checked = checked;
      this.deadline = deadline;
    }
  }

  Reconfiguration(
      GatewayFile file, StoredConfiguration stored, StoredConfiguration.Start start, Parts parts) {
    this.file = file;
    this.allowance = requireNonNull(file.allowance);
    this.stored = stored;
    this.parts = parts;
    this.good = start.config();
    this.running = start.version();
    this.refused = start.refused();
    stored.endTrial();
  }

  /** It waits for the end of one that is being tried. */
  void offer(Configuration version) {
    wanted = version;
  }

  void tend(Moment now) {
    Attempt current = attempt;
    try {
      if (current == null) {
        begin(now);
      } else if (current.checked.isDone()) {
        advance(current, current.checked.get(), now);
      } else if (now.steady() > current.deadline) {
        fail("its check has not ended; a disk or a network share may hang", now);
      }
    } catch (IOException e) {
      fail("the agent's data folder cannot be written: " + e.getMessage(), now);
    } catch (ExecutionException e) {
      fail(Objects.requireNonNullElse(e.getCause(), e), now);
    } catch (RuntimeException e) {
      fail(e, now);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void begin(Moment now) throws IOException {
    Configuration version = wanted;
    wanted = null;
    if (version == null
        || version.equals(running)
        || (refused != null && refused.id().equals(version.id()))) {
      return;
    }
    EdgeConfig before = good;
    FutureTask<EdgeConfig> check =
        new FutureTask<>(
            () -> {
              EdgeConfig next = file.with(version.yaml());
              if (allowance.triesFirst()) {
                Rehearsal.run(next, next.changedSince(before), allowance.patience());
              }
              return next;
            });
    attempt =
        new Attempt(version, check, now.steady() + allowance.patience().plusMinutes(1).toMillis());
    stored.beginTrial(version);
    OffThread.threadFor("configuration-check").execute(check);
  }

  private void advance(Attempt current, EdgeConfig next, Moment now) throws IOException {
    if (current.step == Step.CHECKING) {
      for (InputSettings input : next.changedSince(good)) {
        if (allowance.triesFirst() && !input.missesNothing()) {
          opened.put(input.name(), input.open(next.contextBeside(input, current.version.id())));
        }
      }
      enter(current, Step.CONNECTING, now);
      return;
    }
    Optional<String> trouble =
        current.step == Step.CONNECTING ? troubleOfOpened(next) : troubleOfApplied(next);
    if (trouble.isPresent()) {
      if (now.steady() > current.deadline) {
        fail(trouble.get(), now);
      }
    } else if (current.step == Step.CONNECTING) {
      enter(current, Step.PROVING, now);
      parts.apply(next, opened, now);
    } else {
      stored.accept(current.version);
      LOG.info("The agent runs version {} of its configuration", current.version.version());
      good = next;
      running = current.version;
      refused = null;
      end();
    }
  }

  private void enter(Attempt current, Step step, Moment now) {
    current.step = step;
    current.deadline = now.steady() + allowance.patience().toMillis();
  }

  private Optional<String> troubleOfOpened(EdgeConfig next) {
    return opened.entrySet().stream()
        .flatMap(input -> placed(next.placeOf(input.getKey()), input.getValue().trouble()))
        .findFirst();
  }

  /** An input that failed before, and has not changed, is not this version's fault. */
  private Optional<String> troubleOfApplied(EdgeConfig next) {
    return Stream.concat(
            next.changedSince(good).stream()
                .flatMap(
                    input -> placed(next.placeOf(input.name()), parts.troubleOf(input.name()))),
            placed(
                "republish",
                Objects.equals(next.republish(), good.republish())
                    ? null
                    : parts.republishTrouble()))
        .findFirst();
  }

  private static Stream<String> placed(String place, @Nullable String trouble) {
    return Stream.ofNullable(trouble).map(words -> place + ": " + InputTrial.inWords(words));
  }

  private void fail(Throwable cause, Moment now) {
    if (cause instanceof BadInputException || cause instanceof IllegalArgumentException) {
      fail(String.valueOf(cause.getMessage()), now);
    } else {
      LOG.error("A configuration has met a fault in m2ad itself; please report it", cause);
      fail("an internal fault; see the agent's log", now);
    }
  }

  private void fail(String cause, Moment now) {
    Attempt failed = requireNonNull(attempt);
    refused = new RefusedConfiguration(failed.version.id(), file.hideSecretsIn(cause));
    LOG.warn(
        "Version {} of the configuration is refused: {}",
        failed.version.version(),
        refused.cause());
    if (failed.step == Step.PROVING) {
      parts.apply(good, new HashMap<>(), now);
    }
    end();
  }

  private void end() {
    if (attempt != null) {
      attempt.checked.cancel(true);
      stored.endTrial();
    }
    attempt = null;
    opened.values().forEach(Input::close);
    opened.clear();
  }

  @Nullable Configuration running() {
    return running;
  }

  @Nullable ConfigurationId trying() {
    return attempt == null ? null : attempt.version.id();
  }

  @Nullable RefusedConfiguration refused() {
    return refused;
  }

  /** A version that is being tried is tried again at the next start. */
  @Override
  public void close() {
    end();
  }
}
