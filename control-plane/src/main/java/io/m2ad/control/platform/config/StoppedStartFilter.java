package io.m2ad.control.platform.config;

import io.quarkus.logging.LoggingFilter;
import java.util.Objects;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import java.util.stream.Stream;

/**
 * Keeps a stop during the start from being logged as a failure. Quarkus goes on starting after
 * SIGTERM, until Vert.x adds a shutdown hook and Java refuses it.
 */
@LoggingFilter(name = "stopped-start")
public final class StoppedStartFilter implements Filter {
  /** Causes can form a ring. */
  private static final int MOST_CAUSES = 20;

  @Override
  public boolean isLoggable(LogRecord record) {
    return Stream.iterate(record.getThrown(), Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .noneMatch(
            cause ->
                cause instanceof IllegalStateException
                    && "Shutdown in progress".equals(cause.getMessage()));
  }
}
