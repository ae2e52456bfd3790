package io.m2ad.control.workflow.reports;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;

class ReportScheduleTest {
  @Test
  void aWeekEndsAtTheSameTimeOfDayWhenTheClocksChange() {
    ReportSchedule berlin =
        ReportSchedule.of(DayOfWeek.MONDAY, "06:00", ZoneId.of("Europe/Berlin"));
    Instant winter = Instant.parse("2026-03-23T05:00:00Z");
    Instant summer = Instant.parse("2026-03-30T04:00:00Z");

    assertThat(berlin.lastEnd(summer.minusSeconds(1))).isEqualTo(winter);
    assertThat(berlin.lastEnd(summer)).isEqualTo(summer);
    assertThat(berlin.nextEnd(winter)).isEqualTo(summer);
    assertThat(berlin.nextEnd(summer.minusSeconds(1))).isEqualTo(summer);
  }
}
