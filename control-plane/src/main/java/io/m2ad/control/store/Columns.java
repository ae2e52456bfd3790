package io.m2ad.control.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and writes the columns that JDBC has no direct form for. */
public final class Columns {
  private static final ObjectMapper JSON =
      JsonMapper.builder().addModule(new JavaTimeModule()).build();

  private Columns() {}

  public static String toJson(Object value) {
    return new String(Json.encode(value), UTF_8);
  }

  public static <T> T fromJson(ResultSet row, String column, TypeReference<T> type)
      throws SQLException {
    try {
      return JSON.readValue(row.getString(column), type);
    } catch (JsonProcessingException e) {
      throw new SQLException("the column " + column + " does not hold the JSON that was stored", e);
    }
  }

  public static AssetDefinition definition(ResultSet row) throws SQLException {
    return AssetDefinition.from(
        Fields.of(fromJson(row, "definition", new TypeReference<JsonNode>() {})));
  }

  public static Instant rowTime(ResultSet row, String column) throws SQLException {
    return Instant.ofEpochSecond(row.getLong(column));
  }

  public static Optional<Long> optional(ResultSet row, String column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? Optional.empty() : Optional.of(value);
  }

  public static @Nullable Integer version(ResultSet row, String column) throws SQLException {
    return optional(row, column).map(Long::intValue).orElse(null);
  }
}
