package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Score;
import io.m2ad.core.settings.Fields;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One episode. For an anomaly, the score, its threshold, p-value, model and sensors are those of
 * its worst row so far, unless the detector has explained its first row. A data-quality alert has
 * no such row: its figures are 0, and its p-value 1.
 *
 * @param id the same after any replay
 * @param kind {@link #ANOMALY} or {@link #DATA_QUALITY}
 * @param state {@link #FIRING} or {@link #RESOLVED}
 * @param reason why an anomaly resolved: {@link #RECOVERED}, {@link #LEVEL_CHANGE}, {@link
 *     #MODEL_CHANGE}, {@link #DELETED}, {@link #CORRECTED}, {@code sensor-lost} or {@code paused};
 *     null while it is firing, or if the job's word of that was lost
 * @param start the time of its first flagged row
 * @param end the time of its last flagged row; null while it is firing
 * @param problem what is wrong with the data; null for an anomaly
 * @param onset what was known when an anomaly fired; null for a data-quality alert, and for one
 *     that fired under release 0.1.0
 */
public record Alert(
    String id,
    String site,
    String asset,
    String kind,
    String state,
    @Nullable String reason,
    Instant start,
    @Nullable Instant end,
    Instant peak,
    double score,
    double threshold,
    double pValue,
    int modelVersion,
    List<Sensor> topSensors,
    @Nullable DataProblem problem,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Onset onset) {
  public static final String ANOMALY = "anomaly";
  public static final String DATA_QUALITY = "data-quality";
  public static final String FIRING = "firing";
  public static final String RESOLVED = "resolved";
  public static final String RECOVERED = "recovered";
  public static final String LEVEL_CHANGE = "level-change";
  public static final String MODEL_CHANGE = "model-change";

  /** The reason for the end of an alert whose asset was deleted. */
  public static final String DELETED = "asset-deleted";

  /** The reason for the end of an alert whose rows a person has deleted or replaced. */
  public static final String CORRECTED = "history-corrected";

  public Alert(
      String id,
      String site,
      String asset,
      String kind,
      String state,
      @Nullable String reason,
      Instant start,
      @Nullable Instant end,
      Instant peak,
      double score,
      double threshold,
      double pValue,
      int modelVersion,
      List<Sensor> topSensors,
      @Nullable DataProblem problem) {
    this(
        id,
        site,
        asset,
        kind,
        state,
        reason,
        start,
        end,
        peak,
        score,
        threshold,
        pValue,
        modelVersion,
        topSensors,
        problem,
        null);
  }

  /**
   * An anomaly's first row. It does not change when a worse row follows.
   *
   * @param sensors those with the largest shares of that row, largest first
   * @param mode as in {@link ScoredRow}, as is {@code unseen}
   */
  public record Onset(
      List<Sensor> sensors,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String mode,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> unseen) {}

  /**
   * A sensor's share of the score, and what it read against what was forecast.
   *
   * @param detail a phrase for people, from a detector that has more to say; else null
   */
  public record Sensor(
      String signal,
      String system,
      double share,
      double observed,
      double expected,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String detail) {
    public Sensor(String signal, String system, double share, double observed, double expected) {
      this(signal, system, share, observed, expected, null);
    }
  }

  /**
   * What a data-quality alert is about.
   *
   * @param type a stable word for programs
   * @param detail a sentence for people
   */
  public record DataProblem(String type, List<String> signals, String detail) {}

  /** An anomaly, with the model that scored its worst row. */
  public static Alert of(AssetId asset, Episode episode, int modelVersion) {
    Score peak = episode.peak();
    Score first = episode.onset();
    return new Alert(
        idOf(asset, episode.start()),
        asset.site(),
        asset.asset(),
        ANOMALY,
        episode.resolved() ? RESOLVED : FIRING,
        episode.reason() == null ? null : Fields.spelling(episode.reason()),
        episode.start(),
        episode.resolved() ? episode.lastFlagged() : null,
        peak.time(),
        peak.score(),
        peak.threshold(),
        peak.pValue(),
        modelVersion,
        topSensorsOf(peak),
        null,
        // An episode from older state has its peak in the place of its first row.
        first.time().equals(episode.start())
            ? new Onset(
                topSensorsOf(first),
                ConditionFields.mode(first.conditions()),
                ConditionFields.unseen(first.conditions()))
            : null);
  }

  private static List<Sensor> topSensorsOf(Score score) {
    return score.topSensors().stream()
        .map(
            top ->
                new Sensor(
                    top.signal(),
                    top.system(),
                    top.share(),
                    top.observed(),
                    top.expected(),
                    top.detail()))
        .toList();
  }

  /** A firing data-quality alert. */
  public static Alert of(AssetId asset, DataProblem problem, Instant start, int modelVersion) {
    return new Alert(
        idOf(problem.type(), asset, start),
        asset.site(),
        asset.asset(),
        DATA_QUALITY,
        FIRING,
        null,
        start,
        null,
        start,
        0,
        0,
        1,
        modelVersion,
        List.of(),
        problem);
  }

  public AssetId assetId() {
    return new AssetId(site, asset);
  }

  /** Its peak's score over the threshold; 0 for a data-quality alert. */
  public double severity() {
    return threshold > 0 ? score / threshold : 0;
  }

  /** The same, for an asset that has been moved. */
  public Alert under(AssetId other, String otherId) {
    return new Alert(
        otherId,
        other.site(),
        other.asset(),
        kind,
        state,
        reason,
        start,
        end,
        peak,
        score,
        threshold,
        pValue,
        modelVersion,
        topSensors,
        problem,
        onset);
  }

  public Alert resolvedAt(Instant lastFlagged) {
    return resolvedBy(reason, lastFlagged);
  }

  public Alert resolvedBy(@Nullable String why, Instant lastFlagged) {
    return new Alert(
        id,
        site,
        asset,
        kind,
        RESOLVED,
        why,
        start,
        lastFlagged,
        peak,
        score,
        threshold,
        pValue,
        modelVersion,
        topSensors,
        problem,
        onset);
  }

  /** The id of an anomaly. */
  public static String idOf(AssetId asset, Instant start) {
    return idOf(ANOMALY, asset, start);
  }

  private static String idOf(String type, AssetId asset, Instant start) {
    return UUID.nameUUIDFromBytes((type + "/" + asset + "/" + start).getBytes(UTF_8)).toString();
  }
}
