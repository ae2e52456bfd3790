package io.m2ad.edge.input.sql;

import io.m2ad.edge.input.historian.Answer;
import io.m2ad.edge.input.historian.Row;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.TimeZone;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives a result's rows to an answer, in types that belong to no driver. */
final class ResultRows {
  /** PostgreSQL and SQL Server do not report these as JDBC's type for a time with a zone. */
  private static final Pattern ZONED =
      Pattern.compile("(?i)timestamptz|datetimeoffset|timestamp.* with .*zone");

  private ResultRows() {}

  static void read(ResultSet results, Answer answer) throws SQLException, IOException {
    ResultSetMetaData columns = results.getMetaData();
    List<String> names = new ArrayList<>();
    List<Integer> types = new ArrayList<>();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      names.add(columns.getColumnLabel(i));
      types.add(
          ZONED.matcher(String.valueOf(columns.getColumnTypeName(i))).matches()
              ? Types.TIMESTAMP_WITH_TIMEZONE
              : columns.getColumnType(i));
    }
    answer.header(names, true);
    Calendar utc = new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC));
    while (results.next()) {
      Row row = new Row();
      for (int i = 0; i < names.size(); i++) {
        row.put(names.get(i), cell(results, i + 1, types.get(i), utc));
      }
      answer.add(row);
    }
  }

  private static @Nullable Object cell(ResultSet results, int column, int type, Calendar utc)
      throws SQLException {
    Object cell = results.getObject(column);
    if (cell == null
        || cell instanceof Number
        || cell instanceof String
        || cell instanceof Boolean) {
      return cell;
    }
    return switch (type) {
      case Types.TIMESTAMP_WITH_TIMEZONE -> results.getTimestamp(column, utc).toInstant();
      // By way of UTC, since the JVM's own zone would move the hour that it skips in spring.
      case Types.TIMESTAMP, Types.DATE ->
          LocalDateTime.ofInstant(results.getTimestamp(column, utc).toInstant(), ZoneOffset.UTC);
      default -> results.getString(column);
    };
  }
}
