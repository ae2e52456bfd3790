package io.m2ad.edge.input.historian;

import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Reconnecting;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Asks a historian on a thread of its own, which waits while the agent takes no more. Each poll
 * hands over one span's readings together with the place that they lead to, so that the agent saves
 * both or neither.
 */
final class HistorianInput implements Input {
  /** How long a poll waits for a backlog's next batch, so that the agent's loop does not spin. */
  private static final long WAIT_MILLIS = 20;

  private static final long FIRST_PAUSE_MILLIS = 500;
  private static final long LONGEST_PAUSE_MILLIS = 30_000;
  private static final long PATIENCE_MILLIS = 3000;
  private static final long CLOCK_IS_SET = Instant.parse("2001-01-01T00:00:00Z").toEpochMilli();

  private final HistorianSettings settings;
  private final InputSettings.Context context;
  private final BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(1);
  private final ProgressBar bar;
  private final Thread thread;

  /** The polling thread alone uses these. */
  private Map<String, byte[]> positions;

  private boolean more;
  private long completeUntil = Long.MIN_VALUE;
  private @Nullable String trouble = Reconnecting.CONNECTING;
  private @Nullable String warning;

  private HistorianInput(HistorianSettings settings, InputSettings.Context context) {
    this.settings = settings;
    this.context = context;
    this.positions = context.positions();
    this.bar = ProgressBar.onStandardError(settings.name());
    this.thread = new Thread(this::run, settings.name());
  }

  static Input start(HistorianSettings settings, InputSettings.Context context) {
    HistorianInput input = new HistorianInput(settings, context);
    input.thread.setDaemon(true);
    input.thread.start();
    return input;
  }

  private void run() {
    try (Fetcher fetcher = new Fetcher(settings)) {
      Map<String, byte[]> known = context.positions();
      Sweep sweep = null;
      for (long pause = FIRST_PAUSE_MILLIS; ; ) {
        try {
          long now = now();
          if (context.checking()) {
            batches.put(new Probe(settings, fetcher).run(now));
            return;
          }
          if (sweep == null) {
            sweep = new Sweep(settings, fetcher, known, now);
            known = sweep.positions();
          }
          Batch batch = sweep.next(now);
          batches.put(batch);
          known = batch.positions();
          pause = FIRST_PAUSE_MILLIS;
          Thread.sleep(batch.more() ? 0 : settings.schedule.every().toMillis());
        } catch (IOException | RuntimeException | Error e) {
          // After a fault that nobody foresaw, only the place that was handed over can be trusted.
          sweep = e instanceof IOException ? sweep : null;
          batches.put(
              Batch.empty(
                  known,
                  settings.secrets.clean(
                      Objects.requireNonNullElse(e.getMessage(), e.toString()))));
          Thread.sleep(pause);
          pause = Math.min(LONGEST_PAUSE_MILLIS, 2 * pause);
        }
      }
    } catch (InterruptedException closed) {
      // What has not been handed over is read again after the next start.
    }
  }

  private static long now() throws IOException {
    long now = System.currentTimeMillis();
    if (now < CLOCK_IS_SET) {
      throw new IOException("this machine's clock has not been set");
    }
    return now;
  }

  @Override
  public boolean poll(Listener listener, long steadyMillis) {
    Batch batch;
    try {
      batch = batches.poll(more ? WAIT_MILLIS : 0, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    if (batch != null) {
      positions = batch.positions();
      more = batch.more();
      completeUntil = batch.completeUntil();
      trouble = batch.trouble();
      warning = batch.warning();
      batch.readings().forEach(listener::reading);
      batch.faults().stream().map(settings.secrets::clean).forEach(listener::fault);
      batch.notes().stream().map(settings.secrets::clean).forEach(listener::note);
      if (trouble == null) {
        bar.show(batch.progress(), batch.readings().size(), steadyMillis);
      }
    }
    return more;
  }

  @Override
  public @Nullable String trouble() {
    return trouble;
  }

  @Override
  public @Nullable String warning() {
    return warning;
  }

  @Override
  public Map<String, byte[]> positions() {
    return positions;
  }

  /** The rows of an asset that has no other input stay open while the historian is away. */
  @Override
  public boolean isWaiting() {
    return trouble != null;
  }

  /** One that fails does not hold up the rows of an asset's other inputs. */
  @Override
  public long completeUntil() {
    return trouble == null || isSettling() ? completeUntil : Long.MAX_VALUE;
  }

  @Override
  public boolean isSettling() {
    return Reconnecting.CONNECTING.equals(trouble);
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
