package io.m2ad.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the job must know of an asset; retained on {@code config}.
 *
 * @param sources those that a row waits for; empty means those that have been heard
 * @param rules null leaves them to the model's own definition
 * @param model the one that the job should have
 * @param incarnation changes when an asset is deleted and made again under its name; null if
 *     unknown
 * @param paused if true, the job ends the open episode; the rows of a pause are in a window of
 *     {@code rules}
 * @param deleted if true, the job drops what it holds for the asset, and its rows
 */
public record AssetConfig(
    Duration interval,
    List<String> sources,
    Duration sourceTimeout,
    int resolveAfter,
    @Nullable Rules rules,
    @Nullable ModelRef model,
    @Nullable Long incarnation,
    @Nullable Boolean paused,
    @Nullable Boolean deleted) {
  public static final AssetConfig DELETED =
      new AssetConfig(
          Duration.ofHours(1), List.of(), Duration.ZERO, 1, null, null, null, null, true);

  public AssetConfig(
      Duration interval,
      List<String> sources,
      Duration sourceTimeout,
      int resolveAfter,
      @Nullable Rules rules,
      @Nullable ModelRef model) {
    this(interval, sources, sourceTimeout, resolveAfter, rules, model, null, null, null);
  }

  public boolean saysPaused() {
    return Boolean.TRUE.equals(paused);
  }

  public boolean saysDeleted() {
    return Boolean.TRUE.equals(deleted);
  }

  /** Whether what was held under an earlier configuration belongs to an asset that is gone. */
  public boolean ends(AssetConfig earlier) {
    return saysDeleted()
        || (incarnation != null
            && earlier.incarnation != null
            && !incarnation.equals(earlier.incarnation));
  }

  /**
   * How rows are scored.
   *
   * @param drift whether errors that drift up are followed
   * @param steps whether a sensor that settles at a new level is taken as normal there
   * @param held signals that stay at their trained level
   * @param off the comparison that says when the machine is off; null for none
   */
  public record Rules(
      boolean drift,
      boolean steps,
      List<String> held,
      @Nullable String off,
      List<Window> maintenance) {}

  /** The rows from {@code from} up to but not including {@code to}. */
  public record Window(Instant from, Instant to) {}
}
