package io.m2ad.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Score;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkOrdersTest {
  private static Instant day(double index) {
    return Instant.ofEpochSecond((long) (86_400 * index));
  }

  private static Episode alert(double from, double to) {
    return new Episode(day(from), day(to), new Score(day(from), 2, 1, 0, List.of()), 0, null);
  }

  @Test
  void anAlertIsRightIfItFiresFromSevenDaysToOneDayBeforeAnOrder() {
    WorkOrders counts =
        WorkOrders.of(
            List.of(day(20), day(50), day(80)),
            List.of(alert(1, 12.9), alert(15, 15), alert(19, 19), alert(40, 43), alert(79.5, 81)));
    assertThat(counts).isEqualTo(new WorkOrders(3, 2, 5, 3, 5 + 10));
    assertThat(counts.f(1)).isCloseTo(12.0 / 19, within(1e-12));
    assertThat(counts.plus(counts).precision()).isEqualTo(0.6);
  }
}
