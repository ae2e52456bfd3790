package io.m2ad.control.workflow.warnings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.control.Surroundings;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.access.Role;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.access.Secrets;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class AnnouncerTest {
  @Inject Database db;
  @Inject FleetWarnings warnings;
  @Inject Tokens tokens;

  @Test
  void aTokenIsAnnouncedOnceAndAgainNearItsEndUnlessItIsRotated() {
    Instant issued = Instant.now().plus(Duration.ofDays(3000));
    Tokens.Token token =
        tokens.add(
            new Caller("erp", Role.VIEWER, List.of()),
            Secrets.make(),
            issued,
            issued.plus(Duration.ofDays(365)));
    List<Object> told = new ArrayList<>();
    Announcer announcer = new Announcer(db, told::add, warnings, Clock.systemUTC());
    IntUnaryOperator toldBy =
        day -> {
          for (int minute = 0; minute < 3; minute++) {
            announcer.announce(issued.plus(Duration.ofDays(day).plusMinutes(minute)));
          }
          return (int)
              told.stream().filter(each -> ((Warning) each).subject().endsWith("of erp")).count();
        };
    assertThat(IntStream.of(330, 336, 350, 363).map(toldBy)).containsExactly(0, 1, 1, 2);

    Instant now = issued.plus(Duration.ofDays(364));
    Tokens.Token next = tokens.rotate(token.id(), Secrets.make(), now, Duration.ofDays(7), null);
    assertThat(warnings.all(now)).noneMatch(each -> each.subject().endsWith("of erp"));
    assertThat(tokens.remove(token.id()).orElseThrow().expiresAt()).isEqualTo(token.expiresAt());
    assertThat(tokens.remove(next.id()).orElseThrow().expiresAt())
        .isCloseTo(now.plus(Duration.ofDays(365)), within(2, ChronoUnit.SECONDS));
  }
}
