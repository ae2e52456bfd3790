package io.m2ad.core.table;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a table's lines become readings. A wide table has a value for each signal and no tags; a long
 * one has tags and one value.
 *
 * @param tags the columns whose cells, joined by slashes, start the name of a line's signals
 * @param zone what the table itself says of times that name none; null if nothing
 */
record Layout(Header header, List<Group> groups, List<Integer> tags, @Nullable ZoneId zone) {
  /** Values that share a time. */
  record Group(TimeColumns time, List<Value> values) {}

  /** One column of values; its {@code signal} is empty if the tags are the whole name. */
  record Value(int column, String signal, @Nullable Quality quality) {}

  /** The one signal of a table that has just one, and names it in its header; else null. */
  @Nullable String onlySignal() {
    return tags.isEmpty() && groups.size() == 1 && groups.get(0).values.size() == 1
        ? groups.get(0).values.get(0).signal
        : null;
  }

  boolean hasTimes() {
    return header.body().stream()
        .anyMatch(line -> TimeColumns.parse(line.cell(groups.get(0).time.date())) != null);
  }
}
