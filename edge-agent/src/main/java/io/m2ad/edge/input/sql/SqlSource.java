package io.m2ad.edge.input.sql;

import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.historian.Answer;
import io.m2ad.edge.input.historian.Source;
import io.m2ad.edge.input.historian.TimeFormat;
import io.m2ad.edge.input.historian.Times;
import io.m2ad.edge.input.historian.TooMuchException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Duration;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/** One read-only connection. Each query is a transaction of its own, which is rolled back. */
final class SqlSource implements Source {
  private static final int FETCH_SIZE = 2000;

  private final SqlSettings settings;
  private final Duration timeout;
  private volatile @Nullable Connection connection;
  private volatile @Nullable Statement running;
  private volatile boolean closed;

  /** What some historians' drivers cannot do. */
  private interface Option {
    void set() throws SQLException;
  }

  SqlSource(SqlSettings settings, Duration timeout) {
    this.settings = settings;
    this.timeout = timeout;
  }

  @Override
  public void read(Answer answer) throws IOException {
    Thread.currentThread().setContextClassLoader(settings.driver.loader());
    Connection kept = connection;
    Connection open = kept != null && isAlive(kept) ? kept : connect();
    try {
      try {
        query(open, answer);
      } catch (IOException e) {
        rollBack(open);
        throw e;
      }
      rollBack(open);
    } catch (SQLTimeoutException e) {
      throw TooMuchException.after(timeout);
    } catch (SQLException e) {
      // These classes of SQL's states are those of a connection, and of an operator's shutdown.
      boolean lost = Objects.requireNonNullElse(e.getSQLState(), "").matches("08.*|57P.*");
      throw new IOException(
          lost
              ? "the connection was lost: " + Reconnecting.describe(e)
              : settings.query.explain(Objects.requireNonNullElse(e.getMessage(), e.toString())),
          e);
    }
  }

  /** A server or a firewall may end a connection between two polls, which is no failure. */
  private static boolean isAlive(Connection kept) {
    try {
      if (kept.isValid(5)) {
        return true;
      }
    } catch (SQLException | AbstractMethodError cannotTell) {
      // A new connection is right in either case.
    }
    attempt(kept::close);
    return false;
  }

  private Connection connect() throws IOException {
    Properties properties = new Properties();
    Optional.ofNullable(settings.username).ifPresent(name -> properties.setProperty("user", name));
    Optional.ofNullable(settings.password)
        .ifPresent(word -> properties.setProperty("password", word));
    if (settings.url.startsWith("jdbc:sqlite:")) {
      // Its driver can be made read-only only as it opens, and would else create a missing file.
      properties.setProperty("open_mode", "1");
    } else if (settings.url.startsWith("jdbc:postgresql:")) {
      // Its driver would wait for ever for a server that accepts and then says nothing.
      properties.setProperty("socketTimeout", Long.toString(2 * timeout.toSeconds()));
    }
    try {
      Connection made = settings.driver.connect(settings.url, properties);
      connection = made;
      if (closed) {
        made.close();
      }
      offer(() -> made.setReadOnly(true));
      // Only within a transaction does PostgreSQL heed the fetch size, and refuse to write.
      offer(() -> made.setAutoCommit(false));
      attempt(
          () ->
              made.setNetworkTimeout(
                  Runnable::run, (int) Math.min(Integer.MAX_VALUE, 2 * timeout.toMillis())));
      return made;
    } catch (SQLException e) {
      throw new IOException("cannot connect: " + Reconnecting.describe(e), e);
    }
  }

  private void query(Connection open, Answer answer) throws SQLException, IOException {
    try (PreparedStatement statement = open.prepareStatement(settings.query.sql())) {
      running = statement;
      attempt(() -> statement.setFetchSize(FETCH_SIZE));
      List<Boolean> isEnd = settings.query.isEnd();
      for (int i = 0; i < isEnd.size(); i++) {
        bind(
            statement,
            i + 1,
            isEnd.get(i) ? answer.asked().to() : answer.asked().from(),
            answer.times());
      }
      try (ResultSet results = statement.executeQuery()) {
        ResultRows.read(results, answer);
      }
    } finally {
      running = null;
    }
  }

  /** With a calendar, a timestamp suits a column with a zone and one without, in any JVM's zone. */
  private static void bind(PreparedStatement statement, int index, long time, Times times)
      throws SQLException {
    if (times.format().isNumber()) {
      statement.setLong(index, times.number(time));
    } else if (times.format() == TimeFormat.TEXT) {
      statement.setString(index, times.text(time));
    } else {
      statement.setTimestamp(
          index,
          new Timestamp(time),
          new GregorianCalendar(TimeZone.getTimeZone(times.zoned(time).getOffset())));
    }
  }

  private static void rollBack(Connection open) throws SQLException {
    if (!open.getAutoCommit()) {
      offer(open::rollback);
    }
  }

  private static void offer(Option option) throws SQLException {
    try {
      option.set();
    } catch (SQLFeatureNotSupportedException
        | UnsupportedOperationException
        | AbstractMethodError lacking) {
      // The query is a single SELECT in any case.
    }
  }

  private static void attempt(Option option) {
    try {
      offer(option);
    } catch (SQLException notNeeded) {
      // It only saves time or memory.
    }
  }

  @Override
  public void close() {
    closed = true;
    Statement statement = running;
    if (statement != null) {
      // Or the server would work on a query that nobody waits for.
      attempt(statement::cancel);
    }
    Connection open = connection;
    if (open != null) {
      // Some drivers commit when they close.
      attempt(() -> rollBack(open));
      attempt(open::close);
    }
  }
}
