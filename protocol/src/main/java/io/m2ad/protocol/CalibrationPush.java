package io.m2ad.protocol;

import java.time.Instant;
import java.util.Map;

/**
 * Weights and a Gamma for a model; retained on {@code calibration}.
 *
 * @param sequence rises with each push that should replace another
 * @param weights by signal, summing to 1; a sensor that is not named is left out of the score
 */
public record CalibrationPush(
    long sequence,
    ModelRef model,
    Instant effectiveFrom,
    Map<String, Double> weights,
    double shape,
    double scale,
    double significance) {}
