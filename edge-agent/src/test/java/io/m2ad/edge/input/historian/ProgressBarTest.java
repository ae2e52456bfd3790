package io.m2ad.edge.input.historian;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private static final Span YEAR =
      new Span(
          Instant.parse("2025-01-01T00:00:00Z").toEpochMilli(),
          Instant.parse("2026-01-01T00:00:00Z").toEpochMilli());

  private static String shown(boolean terminal) {
    StringWriter out = new StringWriter();
    ProgressBar bar = new ProgressBar("plant", new PrintWriter(out), terminal);
    bar.show(null, 5, 0);
    bar.show(new Progress(YEAR, YEAR.from()), 10, 0);
    bar.show(new Progress(YEAR, YEAR.from() + YEAR.length() / 4), 10, 20_000);
    bar.show(new Progress(YEAR, YEAR.from() + YEAR.length() / 2), 10, 40_000);
    bar.show(null, 10, 80_000);
    bar.show(null, 5, 90_000);
    return out.toString();
  }

  @Test
  void aTerminalGetsABar() {
    assertThat(shown(true))
        .contains("\rplant [#####...............]  25 % at 2025-04-02, 60 s left\r")
        .endsWith(" \rplant: history is filled in: 40 readings in 80 s" + System.lineSeparator());
  }

  @Test
  void aLogGetsALineNowAndThen() {
    assertThat(shown(false).lines())
        .containsExactly(
            "plant: filling in history since 2025-01-01: 0 %, at 2025-01-01",
            "plant: filling in history since 2025-01-01: 50 %, at 2025-07-02, 40 s left",
            "plant: history is filled in: 40 readings in 80 s");
  }
}
