package io.m2ad.protocol;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A message or a row that the job refused, as published on {@code rejected}.
 *
 * @param time the row's, if one row was refused and its time could be read
 */
public record Rejection(
    String topic, @Nullable String source, @Nullable Instant time, String reason) {}
