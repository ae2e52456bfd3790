package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One episode. The score, its threshold, p-value, model and sensors are those of its worst row so
 * far.
 *
 * @param id the same after any replay
 * @param state {@link #FIRING} or {@link #RESOLVED}
 * @param reason why it resolved: {@link #RECOVERED} or {@link #LEVEL_CHANGE}; null while it is
 *     firing, or if the job's word of that was lost
 * @param start the time of its first flagged row
 * @param end the time of its last flagged row; null while it is firing
 */
public record Alert(
    String id,
    String site,
    String asset,
    String state,
    @Nullable String reason,
    Instant start,
    @Nullable Instant end,
    Instant peak,
    double score,
    double threshold,
    double pValue,
    int modelVersion,
    List<Sensor> topSensors) {
  public static final String FIRING = "firing";
  public static final String RESOLVED = "resolved";
  public static final String RECOVERED = "recovered";
  public static final String LEVEL_CHANGE = "level-change";

  /** A sensor's share of the score, and what it read against what was forecast. */
  public record Sensor(
      String signal, String system, double share, double observed, double expected) {}

  public Alert resolvedAt(Instant lastFlagged) {
    return new Alert(
        id,
        site,
        asset,
        RESOLVED,
        reason,
        start,
        lastFlagged,
        peak,
        score,
        threshold,
        pValue,
        modelVersion,
        topSensors);
  }

  public static String idOf(AssetId asset, Instant start) {
    return UUID.nameUUIDFromBytes(("anomaly/" + asset + "/" + start).getBytes(UTF_8)).toString();
  }
}
