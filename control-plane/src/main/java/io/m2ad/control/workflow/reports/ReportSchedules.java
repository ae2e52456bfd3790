package io.m2ad.control.workflow.reports;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.notifications.Bulletins;
import io.m2ad.core.settings.Fields;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Keeps when each site's week ends, and up to when its reports are made. */
@Singleton
public final class ReportSchedules {
  private final Database db;
  private final Changes changes;
  private final Sites sites;
  private final Bulletins bulletins;
  private final Clock clock;

  ReportSchedules(Database db, Changes changes, Sites sites, Bulletins bulletins, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.sites = sites;
    this.bulletins = bulletins;
    this.clock = clock;
  }

  @Schema(name = "ReportSchedule")
  public record View(
      String day,
      String time,
      String zone,
      @Schema(description = "When the next report is made") Instant next,
      @Schema(description = "How many receivers get it") int receivers) {}

  public View get(String site) {
    ReportSchedule schedule = of(sites.get(site).name());
    return new View(
        Fields.spelling(schedule.day()),
        schedule.time().toString(),
        schedule.zone().getId(),
        schedule.nextEnd(clock.instant()),
        bulletins.readersOf(site).size());
  }

  /**
   * A week that would have ended under the new schedule is not made up for. The next report covers
   * it.
   */
  public View set(
      String site, @Nullable DayOfWeek day, @Nullable String time, @Nullable String zone) {
    ReportSchedule schedule =
        ReportSchedule.of(
            day,
            time,
            Fields.of(JsonNodeFactory.instance.objectNode().put("zone", zone))
                .parsed("zone", Sites::zoneNamed)
                .orElseGet(() -> sites.zoneOf(site)));
    return db.write(
        () -> {
          sites.lock(sites.get(site).name());
          ReportSchedule before = of(site);
          if (!schedule.equals(before)) {
            db.execute(
                "INSERT INTO report_schedules (site, schedule, settled_at) VALUES (?, ?, ?) ON"
                    + " CONFLICT (site) DO UPDATE SET schedule = excluded.schedule, settled_at ="
                    + " excluded.settled_at",
                site,
                Columns.toJson(schedule),
                clock.millis());
            changes.record(Edit.of("sites/" + site + "/reports/schedule", before, schedule));
          }
          return get(site);
        });
  }

  /** A week that ended by the site's old clock goes on ending by the site's clock. */
  void follow(@Observes Sites.Rezoned event) {
    ReportSchedule schedule = of(event.site());
    if (schedule.zone().equals(event.before())) {
      set(event.site(), schedule.day(), schedule.time().toString(), null);
    }
  }

  ReportSchedule of(String site) {
    return db.select("SELECT schedule FROM report_schedules WHERE site = ?", site)
        .map(
            (row, context) ->
                Columns.fromJson(row, "schedule", new TypeReference<ReportSchedule>() {}))
        .findOne()
        .orElseGet(() -> ReportSchedule.of(null, null, sites.zoneOf(site)));
  }

  /**
   * The end of a week that has no report yet. None that ended before we first saw the site is due.
   */
  Optional<Instant> due(String site, Instant now) {
    Optional<Long> settled =
        db.select("SELECT settled_at FROM report_schedules WHERE site = ?", site)
            .mapTo(Long.class)
            .findOne();
    if (settled.isEmpty()) {
      db.execute(
          "INSERT INTO report_schedules (site, schedule, settled_at) VALUES (?, ?, ?) ON CONFLICT"
              + " DO NOTHING",
          site,
          Columns.toJson(of(site)),
          now.toEpochMilli());
      return Optional.empty();
    }
    return Optional.of(of(site).lastEnd(now)).filter(end -> end.toEpochMilli() > settled.get());
  }

  /** False if that week is settled already, as by another control plane. */
  boolean settle(String site, Instant end) {
    return db.execute(
            "UPDATE report_schedules SET settled_at = ? WHERE site = ? AND settled_at < ?",
            end.toEpochMilli(),
            site,
            end.toEpochMilli())
        > 0;
  }
}
