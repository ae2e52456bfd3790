package io.m2ad.lifecycle.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.core.series.TimeRange;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChanceTest {
  private static final List<TimeRange> YEAR = List.of(days(0, 365));

  private static Instant day(double day) {
    return Instant.parse("2026-01-01T00:00:00Z").plusSeconds(Math.round(86_400 * day));
  }

  private static TimeRange days(double from, double to) {
    return new TimeRange(day(from), day(to));
  }

  @Test
  void anAlertThatIsAlwaysOnOrFlickersEveryFewDaysFindsNoMoreThanChance() {
    List<TimeRange> flickering =
        IntStream.rangeClosed(0, 73).mapToObj(i -> days(5 * i, 5 * i + 0.01)).toList();
    for (Protocol protocol : Protocol.values()) {
      for (List<TimeRange> alerts : List.of(YEAR, flickering)) {
        Chance chance = Chance.of(protocol, 500, alerts, YEAR, TimeRange.ALWAYS);

        assertThat(chance.found()).isEqualTo(500);
        assertThat(chance.ofAtLeast(500)).isEqualTo(1);
      }
    }
  }

  @Test
  void itIsWhatOrdersAtRandomTimesScore() {
    List<TimeRange> watched = List.of(days(0, 100), days(200, 300));
    List<TimeRange> alerts = List.of(days(10, 12), days(14, 15), days(230, 260));
    Random random = new Random(1);
    List<Matches> draws =
        Stream.generate(
                () ->
                    random.doubles(4, 0, 212).mapToObj(t -> day(t < 106 ? t + 1 : t + 95)).toList())
            .limit(20_000)
            .map(orders -> Protocol.PREDICTIVE.match(orders, alerts))
            .toList();

    Chance chance = Chance.of(Protocol.PREDICTIVE, 4, alerts, watched, TimeRange.ALWAYS);

    assertThat(chance.found())
        .isCloseTo(draws.stream().mapToInt(Matches::found).average().orElseThrow(), within(0.02));
    assertThat(chance.rightAlerts())
        .isCloseTo(
            draws.stream().mapToInt(Matches::rightAlerts).average().orElseThrow(), within(0.02));
    assertThat(chance.ofAtLeast(2))
        .isCloseTo(
            draws.stream().filter(draw -> draw.found() >= 2).count() / 20_000.0, within(0.01));
  }

  @Test
  void assetsAddUpEachWithItsOwnChanceAndOnlyTheAskedSpanCounts() {
    Chance both =
        Chance.of(Protocol.PREDICTIVE, 1, List.of(days(110, 114)), YEAR, days(100, 200))
            .plus(Chance.of(Protocol.PREDICTIVE, 1, List.of(), YEAR, TimeRange.ALWAYS));

    assertThat(both.ofEachOrder()).containsExactly(0.1, 0.0);
    assertThat(IntStream.range(0, 3).mapToObj(both::ofAtLeast)).containsExactly(1.0, 0.1, 0.0);
  }
}
