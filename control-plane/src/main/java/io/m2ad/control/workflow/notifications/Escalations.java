package io.m2ad.control.workflow.notifications;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.UnattendedAlerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.io.Words;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells each receiver that asks for it, once, of the alerts that nobody has seen to in its time.
 */
@Singleton
public final class Escalations {
  private static final int MOST_LINES = 10;

  private final Database db;
  private final Assets assets;
  private final UnattendedAlerts unattended;
  private final Receivers receivers;
  private final Bulletins bulletins;
  private final AlertWords words;

  Escalations(
      Database db,
      Assets assets,
      UnattendedAlerts unattended,
      Receivers receivers,
      Bulletins bulletins,
      AlertWords words) {
    this.db = db;
    this.assets = assets;
    this.unattended = unattended;
    this.receivers = receivers;
    this.bulletins = bulletins;
    this.words = words;
  }

  /** What is due at one site goes as one message. */
  public void escalateDue(Instant now) {
    for (Receivers.Stored stored : receivers.all()) {
      Duration patience = stored.receiver().audience().escalateAfter();
      if (patience != null) {
        unattended.since(now.minus(patience)).stream()
            .filter(
                wait ->
                    stored.receiver().covers(new AppraisedAlert(wait.alert(), wait.appraisal()))
                        && !wasTold(stored, wait))
            .collect(Collectors.groupingBy(wait -> wait.alert().site()))
            .forEach(
                (site, waits) ->
                    db.change(
                        () ->
                            escalate(
                                stored,
                                site,
                                waits.stream().limit(Message.MOST_LISTED).toList(),
                                now)));
      }
    }
  }

  /** Empty if no receiver takes escalations. */
  Optional<Duration> shortestPatience() {
    return receivers.all().stream()
        .flatMap(stored -> Stream.ofNullable(stored.receiver().audience().escalateAfter()))
        .min(Comparator.naturalOrder());
  }

  private boolean wasTold(Receivers.Stored stored, UnattendedAlerts.Wait wait) {
    return db.select(
            "SELECT 1 FROM escalations WHERE alert_serial = ? AND receiver_id = ? AND waiting_since"
                + " = ?",
            wait.serial(),
            stored.key(),
            wait.since().toEpochMilli())
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  /** All is read again under the locks: a person, or another control plane, may have been first. */
  private void escalate(
      Receivers.Stored stored, String site, List<UnattendedAlerts.Wait> waits, Instant now) {
    Map<AssetId, Asset> locked =
        assets
            .lock(waits.stream().map(wait -> wait.alert().assetId()).collect(Collectors.toSet()))
            .stream()
            .collect(Collectors.toMap(Asset::id, Function.identity()));
    db.takeTurn();
    if (receivers
        .find(stored.name())
        .filter(same -> same.key() == stored.key() && same.receiver().equals(stored.receiver()))
        .isEmpty()) {
      return;
    }
    List<AlertView> due = new ArrayList<>();
    for (UnattendedAlerts.Wait wait : waits) {
      Asset asset = locked.get(wait.alert().assetId());
      if (asset != null && unattended.goesOn(wait) && !wasTold(stored, wait)) {
        db.execute(
            "INSERT INTO escalations (alert_serial, receiver_id, waiting_since) VALUES (?, ?, ?)",
            wait.serial(),
            stored.key(),
            wait.since().toEpochMilli());
        due.add(unattended.escalate(asset, wait, stored.name(), now));
      }
    }
    if (!due.isEmpty()) {
      due.sort(
          Comparator.comparing((AlertView view) -> view.appraisal().priority())
              .thenComparingDouble(view -> view.alert().severity())
              .reversed());
      bulletins.sendTo(
          stored,
          site,
          bulletinOf(
              site,
              due,
              Words.length(requireNonNull(stored.receiver().audience().escalateAfter()))));
    }
  }

  private Bulletin bulletinOf(String site, List<AlertView> due, String patience) {
    String type = "alert.escalated";
    if (due.size() == 1) {
      return bulletins.about(
          due.get(0),
          type,
          "Not acknowledged",
          "Nobody has acknowledged this alert within %s%s."
              .formatted(patience, assignment(due.get(0))));
    }
    List<Bulletin.Line> lines = new ArrayList<>();
    due.stream()
        .limit(MOST_LINES)
        .forEach(
            view ->
                lines.add(
                    new Bulletin.Line(
                        words.headline(view) + assignment(view), Addresses.pathOf(view.alert()))));
    if (due.size() > lines.size()) {
      lines.add(new Bulletin.Line("and %d more".formatted(due.size() - lines.size()), null));
    }
    return new Bulletin(
        type,
        site,
        "%s: %d alerts are not acknowledged after %s".formatted(site, due.size(), patience),
        lines,
        "/alerts?state=firing&snoozed=false&site=" + site,
        Map.of("alerts", due));
  }

  private static String assignment(AlertView view) {
    String person = view.handling().assignedTo();
    return person == null ? "" : "; it is assigned to " + person;
  }
}
