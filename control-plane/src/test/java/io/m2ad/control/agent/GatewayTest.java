package io.m2ad.control.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.protocol.AgentReport;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class GatewayTest {
  private List<Gateway> known = List.of();

  /** As an agent of 0.1.0, which is known by its start alone. Says whether there is a clash. */
  private boolean hear(int startedAt, int second) {
    Instant time = Instant.ofEpochSecond(second);
    known =
        Gateway.after(
            known,
            new AgentReport(
                "gateway",
                "0.1.0",
                time,
                Instant.ofEpochSecond(startedAt),
                Duration.ofMinutes(10),
                List.of(),
                List.of(),
                new AgentReport.Backlog(0, null, 0, 0, null, 0),
                List.of(),
                null),
            time);
    return Gateway.clashAmong(known).isPresent();
  }

  @Test
  void restartsAndRepeatedReportsAreNoClash() {
    assertThat(List.of(hear(0, 1), hear(2, 3), hear(0, 1), hear(2, 3), hear(2, 4), hear(5, 6)))
        .containsOnly(false);
  }

  @Test
  void aClashLastsUntilOneHasBeenUnheardForFiveMinutes() {
    assertThat(
            List.of(hear(0, 1), hear(2, 3), hear(0, 4), hear(0, 200), hear(0, 304), hear(305, 306)))
        .containsExactly(false, false, true, true, false, false);
  }
}
