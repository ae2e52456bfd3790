package io.m2ad.control.alert;

import io.m2ad.control.platform.store.Where;
import io.m2ad.core.series.TimeRange;
import jakarta.inject.Singleton;
import java.util.List;

/**
 * What has become of a site's alerts in a span. It goes by when we learnt of a change, so an alert
 * on rows that came late is not missed.
 */
@Singleton
public final class AlertPeriods {
  /** An alert that an earlier release has stored is known only by its first row. */
  private static final String FIRED = "COALESCE(fired_at, position / " + Alerts.TYPES + " * 1000)";

  private final AlertLists alertLists;

  AlertPeriods(AlertLists alertLists) {
    this.alertLists = alertLists;
  }

  public List<AlertView> raised(String site, TimeRange span) {
    return of(site, FIRED + " >= ? AND " + FIRED + " < ?", span);
  }

  /** The anomalies that were raised before it, and were still firing at its end. */
  public List<AlertView> lasting(String site, TimeRange span) {
    return of(
        site,
        "kind = 'anomaly' AND " + FIRED + " < ? AND (state = 'firing' OR resolved_at >= ?)",
        span);
  }

  public List<AlertView> resolved(String site, TimeRange span) {
    return of(site, "resolved_at >= ? AND resolved_at < ?", span);
  }

  public List<AlertView> withOrderClosed(String site, TimeRange span) {
    return of(
        site,
        "serial IN (SELECT alert_serial FROM raised_orders WHERE closed_at >= ? AND closed_at < ?)",
        span);
  }

  /** The most severe first. */
  private List<AlertView> of(String site, String condition, TimeRange span) {
    return alertLists.views(
        new Where("severity DESC, serial")
            .equal("site", site)
            .and(condition, span.from().toEpochMilli(), span.to().toEpochMilli()),
        Integer.MAX_VALUE);
  }
}
