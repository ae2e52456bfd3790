package io.m2ad.edge.input.historian;

import static java.util.Objects.requireNonNull;

import io.m2ad.edge.input.Reconnecting;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks an input's source, and gives up at the timeout whatever a driver or a server does. After a
 * failure it connects anew.
 */
final class Fetcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);

  /** A driver that never returns keeps its thread. */
  private static final int MOST_THREADS = 8;

  private final HistorianSettings settings;
  private final Targets targets;
  private final Semaphore threads = new Semaphore(MOST_THREADS);
  private @Nullable Source source;
  private boolean proven;
  private boolean defectLogged;

  Fetcher(HistorianSettings settings) {
    this.settings = settings;
    this.targets = new Targets(settings.signals);
  }

  Answer fetch(Span span) throws IOException, InterruptedException {
    Duration timeout = settings.schedule.timeout();
    Answer answer = new Answer(settings, targets, span);
    if (!threads.tryAcquire()) {
      throw new IOException(
          MOST_THREADS + " earlier requests still hang; the next waits for one to end");
    }
    Source asked = source != null ? source : settings.sources.apply(timeout);
    source = null;
    FutureTask<Answer> task =
        new FutureTask<>(
            () -> {
              asked.read(answer);
              return answer;
            });
    Thread reader =
        start(
            () -> {
              task.run();
              threads.release();
            });
    try {
      task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
      source = asked;
    } catch (TimeoutException e) {
      throw TooMuchException.after(timeout);
    } catch (ExecutionException e) {
      Throwable cause = requireNonNull(e.getCause());
      source = cause instanceof TooMuchException much && !much.slow ? asked : null;
      throw cause instanceof IOException failure ? failure : defect(cause);
    } finally {
      if (source == null) {
        reader.interrupt();
        start(asked::close);
      }
    }
    answer.finish(proven);
    proven |= !answer.readings.isEmpty();
    return answer;
  }

  /** Its words may hold a secret, so the log gets only where it happened. */
  private IOException defect(Throwable cause) {
    if (!defectLogged) {
      defectLogged = true;
      Throwable trace = new Throwable(cause.getClass().getName());
      trace.setStackTrace(cause.getStackTrace());
      LOG.error(
          "{} has met a fault in a driver or in m2ad; please report it", settings.name(), trace);
    }
    return new IOException(cause.getClass().getSimpleName() + ": " + Reconnecting.describe(cause));
  }

  private Thread start(Runnable work) {
    Thread thread = new Thread(work, settings.name() + " request");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  @Override
  public void close() {
    if (source != null) {
      source.close();
    }
  }
}
