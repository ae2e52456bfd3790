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
 */
public record AssetConfig(
    Duration interval,
    List<String> sources,
    Duration sourceTimeout,
    int resolveAfter,
    @Nullable Rules rules,
    @Nullable ModelRef model) {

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
