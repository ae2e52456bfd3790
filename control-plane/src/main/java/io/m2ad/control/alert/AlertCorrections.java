package io.m2ad.control.alert;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.StoredNames;
import io.m2ad.core.series.TimeRange;
import io.m2ad.protocol.Alert;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.Predicate;

/** What a correction of an asset's history does to its alerts. None is deleted. */
@Singleton
public final class AlertCorrections {
  private final Database db;
  private final Alerts alerts;
  private final AlertLists alertLists;
  private final Comments comments;
  private final Appraisals appraisals;

  public AlertCorrections(
      Database db, Alerts alerts, AlertLists alertLists, Comments comments, Appraisals appraisals) {
    this.appraisals = appraisals;
    this.db = db;
    this.alerts = alerts;
    this.alertLists = alertLists;
    this.comments = comments;
  }

  /** Comments on each anomaly that has one of these rows, and says how many there are. */
  public int annotate(Asset asset, NavigableSet<Instant> rows, String by, String text) {
    List<Alert> touched =
        alertLists.during(asset, TimeRange.ALWAYS).stream()
            .filter(alert -> alert.problem() == null)
            .filter(
                alert ->
                    !rows.subSet(
                            alert.start(),
                            true,
                            Objects.requireNonNullElse(alert.end(), Instant.MAX),
                            true)
                        .isEmpty())
            .toList();
    touched.forEach(alert -> comments.add(asset.id(), alert.id(), by, text));
    return touched.size();
  }

  /** Ends the firing anomalies whose first row is void, and gives them. */
  public List<Alert> end(Asset asset, Predicate<Instant> isVoid, Instant now) {
    List<Alert> ended =
        alertLists.firing(asset).stream()
            .map(AlertView::alert)
            .filter(alert -> alert.problem() == null && isVoid.test(alert.start()))
            .toList();
    ended.forEach(
        alert -> alerts.merge(asset, alert.resolvedBy(Alert.CORRECTED, alert.peak()), now));
    return ended;
  }

  /** Each keeps its id, and so its links. */
  void follow(@Observes AssetEvent.Moved event) {
    Asset asset = event.asset();
    for (Alert alert : alertLists.during(asset, TimeRange.ALWAYS)) {
      db.execute(
          "UPDATE alerts SET message = ? WHERE asset_id = ? AND id = ?",
          Columns.toJson(alert.under(asset.id(), alert.id())),
          asset.key(),
          alert.id());
    }
    appraisals.outdate(asset);
  }

  public void rename(Asset asset, String from, String to) {
    StoredNames.rename(db, "alerts", "message", asset.key(), from, to);
    appraisals.outdate(asset);
  }
}
