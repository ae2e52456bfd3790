package io.m2ad.control.platform.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;

class StoppedStartFilterTest {
  private static boolean isLogged(Throwable failure) {
    LogRecord record = new LogRecord(Level.SEVERE, "Failed to start application");
    record.setThrown(failure);
    return new StoppedStartFilter().isLoggable(record);
  }

  @Test
  void onlyAStartThatTheStopHasEndedIsLeftOut() {
    assertThat(isLogged(new RuntimeException(new IllegalStateException("Shutdown in progress"))))
        .isFalse();
    assertThat(isLogged(new RuntimeException(new IllegalStateException("no database")))).isTrue();
    assertThat(isLogged(null)).isTrue();
  }
}
