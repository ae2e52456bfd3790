package io.m2ad.core.model;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of flagged rows, which is one alert. It fires at its first flagged row, and resolves
 * after a run of normal ones.
 *
 * @param lastFlagged the time of its latest flagged row
 * @param peak the row that stood highest above its threshold, with its top sensors
 * @param normalRun how many normal rows have followed the latest flagged one
 */
public record Episode(
    Instant start, Instant lastFlagged, Score peak, int normalRun, boolean resolved) {
  /**
   * The episode after one more score, given the one that was open before it; null if there is none.
   */
  public static @Nullable Episode advance(@Nullable Episode open, Score score, int resolveAfter) {
    if (open == null || open.resolved) {
      return score.anomalous()
          ? new Episode(score.time(), score.time(), score.brief(), 0, false)
          : null;
    }
    if (!score.anomalous()) {
      return new Episode(
          open.start,
          open.lastFlagged,
          open.peak,
          open.normalRun + 1,
          open.normalRun + 1 >= resolveAfter);
    }
    boolean higher = score.score() / score.threshold() > open.peak.score() / open.peak.threshold();
    return new Episode(open.start, score.time(), higher ? score.brief() : open.peak, 0, false);
  }

  /** Whether the latest score began it. */
  public boolean justFired() {
    return normalRun == 0 && start.equals(lastFlagged);
  }

  public void write(BinaryWriter out) {
    peak.write(out.putInstant(start).putInstant(lastFlagged));
    out.putInt(normalRun).putBoolean(resolved);
  }

  public static Episode read(BinaryReader in) {
    return new Episode(
        in.getInstant(), in.getInstant(), Score.read(in), in.getInt(), in.getBoolean());
  }
}
