package io.m2ad.control.workflow.reports;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.events.EventLog;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Slice;
import io.m2ad.control.workflow.notifications.Bulletins;
import io.m2ad.core.series.TimeRange;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Makes each site's weekly report once, keeps it, and has it sent. */
@Singleton
public final class Reports {
  private static final Duration WEEK = Duration.ofDays(7);

  private final Database db;
  private final Sites sites;
  private final ReportSchedules schedules;
  private final ReportWriter writer;
  private final Bulletins bulletins;
  private final EventLog eventLog;
  private final Clock clock;

  Reports(
      Database db,
      Sites sites,
      ReportSchedules schedules,
      ReportWriter writer,
      Bulletins bulletins,
      EventLog eventLog,
      Clock clock) {
    this.db = db;
    this.sites = sites;
    this.schedules = schedules;
    this.writer = writer;
    this.bulletins = bulletins;
    this.eventLog = eventLog;
    this.clock = clock;
  }

  @Schema(name = "ReportEntry")
  public record Entry(long id, Instant from, Instant to, String title) {}

  /** After a long stop there is one report, for all the time since the last. */
  public void makeIfDue(String site, Instant now) {
    schedules
        .due(site, now)
        .ifPresent(
            end -> {
              // It reads much, and must not hold up the writers.
              Report report = upTo(site, end);
              db.change(() -> store(report));
            });
  }

  /** The report and its messages are stored together or not at all. */
  private void store(Report report) {
    String site = report.site();
    if (schedules.settle(site, report.to())) {
      db.execute(
          "INSERT INTO reports (site, began_at, ended_at, title, document) VALUES (?, ?, ?, ?, ?)",
          site,
          report.from().toEpochMilli(),
          report.to().toEpochMilli(),
          report.title(),
          Columns.toJson(report));
      long id = newest(site).orElseThrow().id;
      bulletins.sendReport(site, report.bulletin(id));
      eventLog.add(site, "report", Map.of("site", site, "id", id, "title", report.title()));
    }
  }

  /** What the next one would say now. It is not kept, and not sent. */
  public Report current(String site) {
    return upTo(site, clock.instant().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1));
  }

  private Report upTo(String site, Instant end) {
    return db.read(
        () -> {
          Instant from =
              newest(sites.get(site).name())
                  .map(Entry::to)
                  .filter(end::isAfter)
                  .orElse(end.minus(WEEK));
          return writer.of(site, new TimeRange(from, end), schedules.of(site).zone());
        });
  }

  public Report get(String site, long id) {
    return db.select("SELECT document FROM reports WHERE site = ? AND id = ?", site, id)
        .map((row, context) -> Columns.fromJson(row, "document", new TypeReference<Report>() {}))
        .findOne()
        .orElseThrow(
            () -> ApiException.notFound("the site %s has no report %d".formatted(site, id)));
  }

  public List<Entry> list(String site, Slice slice) {
    return slice
        .by("id")
        .equal("site", sites.get(site).name())
        .select(db, "SELECT id, began_at, ended_at, title FROM reports", slice.most())
        .map(
            (row, context) ->
                new Entry(
                    row.getLong("id"),
                    Columns.at(row, "began_at"),
                    Columns.at(row, "ended_at"),
                    row.getString("title")))
        .list();
  }

  private Optional<Entry> newest(String site) {
    return list(site, new Slice(Long.MIN_VALUE, 1, true)).stream().findFirst();
  }
}
