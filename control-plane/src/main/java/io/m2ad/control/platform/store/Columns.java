package io.m2ad.control.platform.store;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** Reads and writes the columns that JDBC has no direct form for. */
public final class Columns {
  /** Of a record, only its components are stored. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .addModule(new JavaTimeModule())
          .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
          .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .build();

  private Columns() {}

  public static String toJson(Object value) {
    try {
      return JSON.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("cannot be stored: " + value.getClass(), e);
    }
  }

  public static <T> T fromJson(ResultSet row, String column, TypeReference<T> type)
      throws SQLException {
    try {
      return JSON.readValue(row.getString(column), type);
    } catch (JsonProcessingException e) {
      throw new SQLException("the column " + column + " does not hold the JSON that was stored", e);
    }
  }

  public static JsonNode tree(String stored) {
    try {
      return JSON.readTree(stored);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a column does not hold the JSON that was stored", e);
    }
  }

  public static Fields fields(ResultSet row, String column) throws SQLException {
    return Fields.of(fromJson(row, column, new TypeReference<JsonNode>() {}));
  }

  public static AssetDefinition definition(ResultSet row) throws SQLException {
    return AssetDefinition.from(fields(row, "definition"));
  }

  /** The constant that {@link Fields#spelling} spells so. */
  public static <E extends Enum<E>> E constant(String spelling, Class<E> type) {
    return Enum.valueOf(type, spelling.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public static Instant rowTime(ResultSet row, String column) throws SQLException {
    return Instant.ofEpochSecond(row.getLong(column));
  }

  public static @Nullable Instant rowTimeOrNull(ResultSet row, String column) throws SQLException {
    return optional(row, column).map(Instant::ofEpochSecond).orElse(null);
  }

  /** A time of our own doing, to the second. */
  public static Instant at(ResultSet row, String column) throws SQLException {
    return Instant.ofEpochSecond(row.getLong(column) / 1000);
  }

  public static @Nullable Instant atOrNull(ResultSet row, String column) throws SQLException {
    return optional(row, column).isEmpty() ? null : at(row, column);
  }

  public static List<String> texts(ResultSet row, String column) throws SQLException {
    return fromJson(row, column, new TypeReference<List<String>>() {});
  }

  public static @Nullable Long seconds(@Nullable Instant rowTime) {
    return rowTime == null ? null : rowTime.getEpochSecond();
  }

  public static Optional<Long> optional(ResultSet row, String column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? Optional.empty() : Optional.of(value);
  }

  /** The list in an SQL {@code IN}, for so many values. */
  public static String marks(int values) {
    return "(" + String.join(", ", Collections.nCopies(values, "?")) + ")";
  }

  /** Of a query for a word and its count. */
  public static Map<String, Long> counts(Query query) {
    return query
        .map((row, context) -> Map.entry(row.getString(1), row.getLong(2)))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public static @Nullable Integer version(ResultSet row, String column) throws SQLException {
    return optional(row, column).map(Long::intValue).orElse(null);
  }
}
