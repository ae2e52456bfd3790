package io.m2ad.lifecycle.prognosis;

import java.time.Instant;

/**
 * When a sensor will first read its limit, if its trend goes on. Eight times in ten, that is from
 * {@code earliest} to {@code latest}.
 *
 * @param limit which one, as a definition names it, such as {@code tripAbove}
 * @param value the limit, in the sensor's own unit
 * @param asOf the newest row that is taken into account
 */
public record TimeToLimit(
    Instant earliest, Instant latest, String signal, String limit, double value, Instant asOf) {}
