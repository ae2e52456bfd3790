package io.m2ad.protocol;

import java.time.Instant;

/**
 * A model file on its way to the job.
 *
 * @param sequence rises with each push that should replace another
 * @param effectiveFrom the time of the first row that it scores
 */
public record ModelPush(long sequence, ModelRef model, Instant effectiveFrom, byte[] file) {}
