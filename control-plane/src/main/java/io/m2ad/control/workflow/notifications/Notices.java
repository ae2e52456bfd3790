package io.m2ad.control.workflow.notifications;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.alert.AlertEvent;
import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.Appraisals;
import io.m2ad.control.alert.SimilarFaults;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.platform.health.Outage;
import io.m2ad.control.platform.health.Outages;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The first half of the outbox: what each receiver is yet to be told. It is written in the alert's
 * own transaction.
 */
@Singleton
public final class Notices {
  private final Database db;
  private final AlertLists alertLists;
  private final SimilarFaults similarFaults;
  private final Receivers receivers;
  private final Outages outages;
  private final Clock clock;
  private final HeldNotices heldNotices;

  Notices(
      Database db,
      AlertLists alertLists,
      SimilarFaults similarFaults,
      Receivers receivers,
      Outages outages,
      Clock clock,
      HeldNotices heldNotices) {
    this.heldNotices = heldNotices;
    this.db = db;
    this.alertLists = alertLists;
    this.similarFaults = similarFaults;
    this.receivers = receivers;
    this.outages = outages;
    this.clock = clock;
  }

  void follow(@Observes AlertEvent.Turned event) {
    add(
        new AppraisedAlert(event.alert(), event.appraisal()),
        Category.of(event.alert(), event.asset().definition(), event.at()),
        event.at());
  }

  /**
   * What still waits says the newest. Those who choose by priority hear of a rise, and those who
   * know only of a shared change hear of a machine that stands out.
   */
  void follow(@Observes AlertEvent.Appraised event) {
    AppraisedAlert appraised = AppraisedAlert.of(event.view());
    Alert alert = appraised.alert();
    boolean risen =
        alert.end() == null
            && !event.before().highestPriority().isAtLeast(appraised.appraisal().highestPriority());
    boolean standsOut =
        alert.end() == null
            && event.before().sharedChange() != null
            && appraised.appraisal().sharedChange() == null;
    Instant now = clock.instant();
    db.takeTurn();
    for (Receivers.Stored stored : receivers.all()) {
      int waiting =
          db.execute(
              "UPDATE notices SET appraisal = ? WHERE id = (SELECT MAX(id) FROM notices WHERE"
                  + " receiver_id = ? AND alert_id = ? AND site = ?)",
              Columns.toJson(appraised.appraisal()),
              stored.key(),
              alert.id(),
              alert.site());
      if (waiting == 0
          && ((risen && stored.receiver().followsPriorityOf(appraised))
              || (standsOut && heldNotices.heldFor(stored.key(), alert).isPresent()))) {
        add(
            stored,
            appraised,
            alert.problem() == null ? Category.ANOMALY : Category.DATA_QUALITY,
            now);
      }
    }
  }

  /** A machine that has left a site no longer shares that site's change. */
  void follow(@Observes AssetEvent.Moved event) {
    db.takeTurn();
    for (AlertView view : alertLists.firing(event.asset())) {
      AppraisedAlert moved =
          new AppraisedAlert(
              view.alert().under(event.asset().id(), view.alert().id()), view.appraisal());
      receivers.all().stream()
          .filter(
              stored ->
                  heldNotices.release(stored.key(), event.from().site(), view.alert())
                      && stored.receiver().takes(moved))
          .forEach(stored -> add(stored, moved, Category.ANOMALY, clock.instant()));
    }
  }

  void follow(@Observes Outage.Changed event) {
    Alert firing = OutageAlerts.of(event.outage());
    db.change(
        () ->
            add(
                OutageAlerts.appraised(
                    event.end() == null ? firing : firing.resolvedAt(event.end())),
                Category.DATA_QUALITY,
                clock.instant()));
  }

  /** All that is firing now, as receivers know it. */
  List<AppraisedAlert> firing() {
    return Stream.concat(
            alertLists.allFiring().stream().map(similarFaults.adder()).map(AppraisedAlert::of),
            outages.all().stream().map(OutageAlerts::of).map(OutageAlerts::appraised))
        .toList();
  }

  private void add(AppraisedAlert alert, Category category, Instant now) {
    // No receiver is removed meanwhile, and the notices' ids rise in the order of commits.
    db.takeTurn();
    for (Receivers.Stored stored : receivers.all()) {
      if (stored.receiver().takes(alert)
          || heldNotices.heldFor(stored.key(), alert.alert()).isPresent()) {
        add(stored, alert, category, now);
      }
    }
  }

  private void add(
      Receivers.Stored stored, AppraisedAlert appraised, Category category, Instant now) {
    Alert alert = appraised.alert();
    // An alert's end must not overtake its beginning.
    String sort =
        db.select(
                "SELECT sort FROM notices WHERE receiver_id = ? AND alert_id = ? LIMIT 1",
                stored.key(),
                alert.id())
            .mapTo(String.class)
            .findOne()
            .orElse(Fields.spelling(category));
    db.execute(
        "INSERT INTO notices (receiver_id, site, sort, alert_id, alert, appraisal, created_at)"
            + " VALUES (?, ?, ?, ?, ?, ?, ?)",
        stored.key(),
        alert.site(),
        sort,
        alert.id(),
        Columns.toJson(alert),
        Columns.toJson(appraised.appraisal()),
        now.toEpochMilli());
    db.wake(Receivers.WORKER);
  }

  /** The most urgent sort first. */
  List<Bundling.Group> groups(long receiver) {
    return db.select(
            """
            SELECT site, sort, COUNT(*) AS notices, MIN(created_at) AS oldest, MAX(created_at) AS newest,
              MAX(CASE WHEN alert_id IN (%s) THEN 1 ELSE 0 END) AS unappraised
            FROM notices WHERE receiver_id = ? GROUP BY site, sort ORDER BY sort, oldest
            """
                .formatted(Appraisals.AWAITED),
            receiver)
        .map(
            (row, context) ->
                new Bundling.Group(
                    row.getString("site"),
                    Columns.constant(row.getString("sort"), Category.class),
                    row.getInt("notices"),
                    Instant.ofEpochMilli(row.getLong("oldest")),
                    Instant.ofEpochMilli(row.getLong("newest")),
                    row.getInt("unappraised") > 0))
        .list();
  }

  record Notice(long id, AppraisedAlert appraised) {}

  List<Notice> oldest(long receiver, Bundling.Group group, int most) {
    return new Where("id")
        .equal("receiver_id", receiver)
        .equal("site", group.site())
        .equal("sort", Fields.spelling(group.sort()))
        .select(db, "SELECT id, alert, appraisal FROM notices", most)
        .map(
            (row, context) ->
                new Notice(
                    row.getLong("id"),
                    AppraisedAlert.of(
                        Columns.fromJson(row, "alert", new TypeReference<Alert>() {}),
                        row.getString("appraisal") == null
                            ? null
                            : Columns.fromJson(
                                row, "appraisal", new TypeReference<Appraisal>() {}))))
        .list();
  }

  /** Removes them, and gives the alerts of those that no other control plane has taken. */
  List<AppraisedAlert> take(List<Notice> chosen) {
    db.takeTurn();
    List<AppraisedAlert> taken = new ArrayList<>();
    SimilarFaults.Search search = similarFaults.search();
    for (Notice notice : chosen) {
      if (db.execute("DELETE FROM notices WHERE id = ?", notice.id) > 0) {
        Alert alert = notice.appraised.alert();
        taken.add(new AppraisedAlert(alert, search.addTo(alert, notice.appraised.appraisal())));
      }
    }
    return taken;
  }

  /** A receiver may stay disabled for ever, and what waits for it must not grow for ever. */
  void forgetOfDisabledBefore(Instant time) {
    db.execute(
        "DELETE FROM notices WHERE created_at < ? AND receiver_id IN (SELECT id FROM receivers"
            + " WHERE disabled_at IS NOT NULL)",
        time.toEpochMilli());
  }
}
