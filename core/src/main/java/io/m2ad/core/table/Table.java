package io.m2ad.core.table;

import io.m2ad.core.series.Row;
import java.util.List;

/**
 * A file as read.
 *
 * @param columns its signal columns, ignored and empty ones too
 * @param readings its lines, in the file's order
 */
public record Table(List<String> columns, List<Row> readings) {}
