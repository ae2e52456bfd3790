package io.m2ad.control.platform.archive;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row of a database's table on its way to or from an archive, by its stored columns. */
public final class StoredLine {
  private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

  public StoredLine put(String column, @Nullable Object value) {
    values.put(column, value);
    return this;
  }

  public @Nullable Object get(String column) {
    return values.get(column);
  }

  public String text(String column) {
    return (String) requireNonNull(values.get(column), column);
  }

  public long whole(String column) {
    return ((Number) requireNonNull(values.get(column), column)).longValue();
  }

  /** Removes a whole number. */
  long take(String column) {
    long value = whole(column);
    values.remove(column);
    return value;
  }

  public List<String> columns() {
    return List.copyOf(values.keySet());
  }

  public @Nullable Object[] values() {
    return values.values().toArray();
  }

  /** Roughly, in bytes. */
  public long size() {
    long size = 0;
    for (Object value : values.values()) {
      size +=
          value instanceof byte[] bytes
              ? bytes.length
              : value instanceof String text ? text.length() : Long.BYTES;
    }
    return size;
  }
}
