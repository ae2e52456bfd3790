package io.m2ad.edge.input.historian;

import io.m2ad.edge.input.Reading;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Readings, and how their input stands once they are handed over.
 *
 * @param more whether the next follows at once
 * @param completeUntil as {@link Input#completeUntil}
 * @param progress null unless it is filling in history
 */
record Batch(
    List<Reading> readings,
    List<String> faults,
    List<String> notes,
    Map<String, byte[]> positions,
    boolean more,
    long completeUntil,
    @Nullable Progress progress,
    @Nullable String trouble,
    @Nullable String warning) {

  static Batch empty(Map<String, byte[]> positions, String trouble) {
    return new Batch(
        List.of(), List.of(), List.of(), positions, false, Long.MIN_VALUE, null, trouble, null);
  }
}
