package io.m2ad.edge.input;

import java.io.IOException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An input that works through one connection after another, on a thread of its own. */
public final class Reconnecting implements Input {
  /** The trouble of any input before its first attempt has ended. */
  public static final String CONNECTING = "connecting";

  private static final long FIRST_PAUSE_MILLIS = 500;
  private static final long LONGEST_PAUSE_MILLIS = 15_000;
  private static final long PATIENCE_MILLIS = 3000;

  private final Mailbox mailbox = new Mailbox();
  private final Thread thread;
  private volatile @Nullable String trouble = CONNECTING;
  private volatile boolean closed;

  /** One connection's life. */
  public interface Connection {
    /**
     * Connects and receives until that fails, or the thread is interrupted.
     *
     * @param state hears null once all works, or what does not
     */
    void run(Mailbox mailbox, Consumer<@Nullable String> state)
        throws IOException, InterruptedException;
  }

  private Reconnecting(InputSettings settings, Connection connection) {
    this.thread = new Thread(() -> repeat(connection, settings.targets()), settings.name());
  }

  public static Input start(InputSettings settings, Connection connection) {
    Reconnecting input = new Reconnecting(settings, connection);
    input.thread.setDaemon(true);
    input.thread.start();
    return input;
  }

  /** A library's failure in a few words: those of its deepest cause that has any. */
  public static String describe(Throwable failure) {
    String words =
        failure instanceof TimeoutException
            ? "no answer in time"
            : failure.getClass().getSimpleName();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      words =
          cause instanceof UnknownHostException
              ? "no such host"
              : cause instanceof TimeoutException
                  ? "no answer in time"
                  : Objects.requireNonNullElse(cause.getMessage(), words);
    }
    return words;
  }

  private void repeat(Connection connection, List<Target> targets) {
    try {
      for (long pause = FIRST_PAUSE_MILLIS;
          !closed;
          pause = Math.min(LONGEST_PAUSE_MILLIS, 2 * pause)) {
        long began = System.nanoTime();
        try {
          connection.run(mailbox, state -> trouble = state);
        } catch (IOException e) {
          trouble = e.getMessage();
        } catch (RuntimeException e) {
          trouble = describe(e);
        }
        mailbox.end(targets);
        pause =
            TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began) > 2 * LONGEST_PAUSE_MILLIS
                ? FIRST_PAUSE_MILLIS
                : pause;
        Thread.sleep(closed ? 0 : pause);
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public boolean poll(Listener listener, long steadyMillis) {
    mailbox.drainTo(listener);
    return false;
  }

  @Override
  public @Nullable String trouble() {
    return trouble;
  }

  @Override
  public void close() {
    closed = true;
    mailbox.close();
    thread.interrupt();
    try {
      thread.join(PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
