package io.m2ad.control.workflow.reports;

import io.m2ad.core.BadInputException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** When a site's week ends, and its report is made. */
record ReportSchedule(DayOfWeek day, LocalTime time, ZoneId zone) {
  static final ReportSchedule USUAL =
      new ReportSchedule(DayOfWeek.MONDAY, LocalTime.of(6, 0), ZoneId.of("UTC"));

  /** A null one is the usual. */
  static ReportSchedule of(@Nullable DayOfWeek day, @Nullable String time, ZoneId zone) {
    if (time != null && !time.matches("([01]\\d|2[0-3]):[0-5]\\d")) {
      throw BadInputException.ofField(
          "time", BadInputException.quote(time) + " is not a time of day such as 06:00");
    }
    return new ReportSchedule(
        Objects.requireNonNullElse(day, USUAL.day),
        time == null ? USUAL.time : LocalTime.parse(time),
        zone);
  }

  /** The latest end of a week that is not after {@code now}. */
  Instant lastEnd(Instant now) {
    return end(now, 0).isAfter(now) ? end(now, -1) : end(now, 0);
  }

  Instant nextEnd(Instant now) {
    return end(now, 0).isAfter(now) ? end(now, 0) : end(now, 1);
  }

  /** By the calendar, so that it keeps its time of day when the clocks change. */
  private Instant end(Instant near, int weeksLater) {
    return LocalDate.ofInstant(near, zone)
        .with(TemporalAdjusters.previousOrSame(day))
        .plusWeeks(weeksLater)
        .atTime(time)
        .atZone(zone)
        .toInstant();
  }
}
