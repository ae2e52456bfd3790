package io.m2ad.core;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * What a command has opened so far. Another thread may close it at any moment, as after Ctrl-C
 * during the start: a part that is being opened is then closed too, and no further one is opened.
 */
public final class OpenParts implements AutoCloseable {
  private final Deque<Runnable> newestFirst = new ArrayDeque<>();
  private boolean closed;

  /** Makes a part. */
  public interface Opening<T> {
    T open() throws IOException;
  }

  public synchronized <T> T open(Opening<T> opening, Consumer<T> closing) throws IOException {
    requireOpen();
    T part = opening.open();
    newestFirst.push(() -> closing.accept(part));
    return part;
  }

  /** Ends work that would go on writing after the stop. */
  public synchronized void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("m2ad was stopped");
    }
  }

  /** Closes each part once, also after one that fails. */
  @Override
  public synchronized void close() {
    closed = true;
    if (!newestFirst.isEmpty()) {
      try {
        newestFirst.pop().run();
      } finally {
        close();
      }
    }
  }
}
