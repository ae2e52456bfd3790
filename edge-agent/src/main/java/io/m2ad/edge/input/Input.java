package io.m2ad.edge.input;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An open connection or file. The agent calls all inputs from one thread, so no call may wait. The
 * exception is a poll of one that {@link InputSettings#blocks}, which {@link OffThread} makes.
 */
public interface Input extends AutoCloseable {
  /** Takes what an input has to give. */
  interface Listener {
    void reading(Reading reading);

    /** Something was left out, and the input goes on. */
    void fault(String what);

    /** Something was understood, and is worth a word. It fails no check. */
    default void note(String what) {
      fault(what);
    }
  }

  /**
   * Hands over a bounded number of the readings that are there, and says whether it holds back
   * more.
   *
   * @param steadyMillis a clock that never jumps
   */
  boolean poll(Listener listener, long steadyMillis);

  /** Why it gives nothing, or not all; null while it works. It keeps trying by itself. */
  @Nullable String trouble();

  /** What a person should look into, though it works; null if nothing. */
  default @Nullable String warning() {
    return null;
  }

  /** For {@code --check}: what it knows of why signals have had no reading, a line for each. */
  default List<String> unread() {
    return List.of();
  }

  /** Where it stands, for {@link InputSettings.Context#positions} after a restart. */
  default Map<String, byte[]> positions() {
    return Map.of();
  }

  /** All that it has handed over is on disk. */
  default void saved() {}

  /** Whether its source is slow to say if there is more. */
  default boolean isWaiting() {
    return false;
  }

  /**
   * For one that asks its source from time to time: it has handed over all that the source had from
   * before this time, in milliseconds since 1970. Later intervals may still lack readings.
   */
  default long completeUntil() {
    return Long.MAX_VALUE;
  }

  /** Whether it has found something that it will read in a moment. */
  default boolean isSettling() {
    return false;
  }

  @Override
  void close();
}
