package io.m2ad.protocol;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the job must know of an asset; retained on {@code config}.
 *
 * @param sources those that a row waits for; empty means those that have been heard
 * @param rebase whether a sensor that settles at a new level is taken as normal there; null leaves
 *     that to the model
 * @param model the one that the job should have
 */
public record AssetConfig(
    Duration interval,
    List<String> sources,
    Duration sourceTimeout,
    int resolveAfter,
    @Nullable Boolean rebase,
    @Nullable ModelRef model) {}
