package io.m2ad.protocol;

import java.time.Instant;

/**
 * A sensor that has settled away from where its model has it, and is now taken as normal there.
 *
 * @param time the row at which that was decided
 * @param baselineOffset what is added to its expected value, in its own unit
 * @param tolerance how many times larger than in training its errors may be
 */
public record LevelChange(String signal, Instant time, double baselineOffset, double tolerance) {}
