package io.m2ad.control.platform.archive;

import java.time.Instant;
import java.util.function.Function;

/**
 * What is known of a line that is being imported.
 *
 * @param line its place among its asset's lines in the table, from 1
 * @param renamed whether the archive is of a site with another name
 * @param files gives another file of the archive, by its path
 */
public record Arrival(
    Owner owner, long line, boolean renamed, Instant now, Function<String, byte[]> files) {}
