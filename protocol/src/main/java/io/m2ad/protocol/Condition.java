package io.m2ad.protocol;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How an asset is doing now; retained on {@code condition}. An empty message there says that the
 * asset has left the fleet under this name.
 *
 * @param alerting whether an anomaly is firing
 * @param judged whether its rows are being scored; if not, no alert is no good news
 * @param state as the API has it, such as {@code monitoring}
 * @param reason why it is not judged, if so
 * @param health from 0 to 100; null while it is not judged
 * @param priority the highest of its firing alerts; null if none is
 * @param alert the one that needs a person first; null if none is firing
 */
public record Condition(
    String site,
    String asset,
    boolean alerting,
    boolean judged,
    String state,
    @Nullable String reason,
    @Nullable Integer health,
    @Nullable String priority,
    @Nullable OpenAlert alert,
    @Nullable Instant lastScored) {

  /**
   * A firing alert.
   *
   * @param sensor its first signal; null if it is about the whole asset
   * @param url of its page in the console
   */
  public record OpenAlert(
      String id,
      String kind,
      Instant start,
      @Nullable String sensor,
      String sentence,
      boolean acknowledged,
      String url) {}
}
