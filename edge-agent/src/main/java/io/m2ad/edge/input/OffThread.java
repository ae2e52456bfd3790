package io.m2ad.edge.input;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Polls an input whose calls may wait, as those to a network share do, on another thread. It hands
 * over each poll's readings together with the positions that they led to.
 */
public final class OffThread implements Input {
  /** How long a poll waits for a backlog's next step, so that the agent's loop does not spin. */
  private static final long WAIT_MILLIS = 20;

  private static final long SLOW_AFTER_MILLIS = 500;
  private static final long POSITIONS_EVERY_MILLIS = 1000;

  private final Input inner;
  private final Executor executor;
  private final long hungAfterMillis;
  private Step last;
  private @Nullable CompletableFuture<Step> running;
  private long begunAt;
  private long waited;

  /** Used within a step alone. */
  private long positionsAt = Long.MIN_VALUE;

  /** What one poll of the inner input gave, and how it stood afterwards. */
  private record Step(
      boolean more,
      boolean settling,
      @Nullable String trouble,
      @Nullable String warning,
      Map<String, byte[]> positions,
      Recording recording) {}

  private static final class Recording implements Listener {
    final List<Reading> readings = new ArrayList<>();
    final List<String> faults = new ArrayList<>();
    final List<String> notes = new ArrayList<>();
    @Nullable RuntimeException defect;

    @Override
    public void reading(Reading reading) {
      readings.add(reading);
    }

    @Override
    public void fault(String what) {
      faults.add(what);
    }

    @Override
    public void note(String what) {
      notes.add(what);
    }

    void handOver(Listener listener) {
      readings.forEach(listener::reading);
      readings.clear();
      faults.forEach(listener::fault);
      notes.forEach(listener::note);
      if (defect != null) {
        throw defect;
      }
    }
  }

  private OffThread(Input inner, Executor executor, Duration hungAfter) {
    this.inner = inner;
    this.executor = executor;
    this.hungAfterMillis = hungAfter.toMillis();
    this.last =
        new Step(true, false, Reconnecting.CONNECTING, null, inner.positions(), new Recording());
  }

  /** Opens any input, and gives one whose polls block to {@code executor}. */
  public static Input open(
      InputSettings settings,
      InputSettings.Context context,
      Executor executor,
      Duration hungAfter) {
    Input input = settings.open(context);
    return settings.blocks() ? new OffThread(input, executor, hungAfter) : input;
  }

  /** A thread that starts when it is needed, ends when it is idle, and keeps no program alive. */
  public static Executor threadFor(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        1,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  @Override
  public boolean poll(Listener listener, long steadyMillis) {
    if (running == null) {
      Map<String, byte[]> known = last.positions;
      begunAt = steadyMillis;
      running = CompletableFuture.supplyAsync(() -> step(known, steadyMillis), executor);
    }
    waited = steadyMillis - begunAt;
    boolean expected = last.more && waited <= hungAfterMillis;
    try {
      last = running.get(expected ? WAIT_MILLIS : 0, TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillRunning) {
      return expected;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (ExecutionException e) {
      running = null;
      throw new IllegalStateException(e.getCause());
    }
    running = null;
    waited = 0;
    last.recording.handOver(listener);
    return last.more;
  }

  private Step step(Map<String, byte[]> known, long steadyMillis) {
    Recording recording = new Recording();
    boolean more = false;
    try {
      more = inner.poll(recording, steadyMillis);
    } catch (RuntimeException e) {
      recording.defect = e;
    }
    // A folder may have thousands of files, and mostly none has moved on.
    boolean fresh = !recording.readings.isEmpty() || steadyMillis >= positionsAt;
    positionsAt = fresh ? steadyMillis + POSITIONS_EVERY_MILLIS : positionsAt;
    return new Step(
        more,
        inner.isSettling(),
        inner.trouble(),
        inner.warning(),
        fresh ? inner.positions() : known,
        recording);
  }

  @Override
  public boolean isWaiting() {
    return waited > SLOW_AFTER_MILLIS;
  }

  @Override
  public @Nullable String trouble() {
    return waited > hungAfterMillis
        ? "reading its files has taken over %d s; their disk or network share may hang"
            .formatted(hungAfterMillis / 1000)
        : last.trouble;
  }

  @Override
  public @Nullable String warning() {
    return last.warning;
  }

  @Override
  public Map<String, byte[]> positions() {
    return last.positions;
  }

  @Override
  public boolean isSettling() {
    return last.settling;
  }

  @Override
  public void close() {
    executor.execute(inner::close);
  }
}
