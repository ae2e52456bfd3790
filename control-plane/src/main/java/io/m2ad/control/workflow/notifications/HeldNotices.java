package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.SharedChange;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.Alert;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tells a receiver once of a change that sibling machines share, in place of each one's alert, and
 * once more when the last of those alerts has ended.
 */
@Singleton
final class HeldNotices {
  private final Database db;

  HeldNotices(Database db) {
    this.db = db;
  }

  /** The alerts to tell of, and the bulletins that stand for the others. */
  record Sorted(List<AppraisedAlert> told, List<Bulletin> bulletins) {}

  /** Within the transaction that takes the notices, which are of one site. */
  Sorted sort(long receiver, List<AppraisedAlert> notices) {
    Sorted sorted = new Sorted(new ArrayList<>(), new ArrayList<>());
    for (AppraisedAlert notice : notices) {
      Alert alert = notice.alert();
      SharedChange shared = notice.appraisal().sharedChange();
      Optional<String> heldFor = heldFor(receiver, alert);
      if (alert.end() == null && shared != null) {
        if (!isAnyHeld(receiver, alert.site(), shared.machineType())) {
          sorted.bulletins.add(begun(notice, shared));
        }
        db.execute(
            "INSERT INTO held_notices (receiver_id, site, machine_type, alert_id) VALUES (?, ?, ?,"
                + " ?) ON CONFLICT DO NOTHING",
            receiver,
            alert.site(),
            shared.machineType(),
            alert.id());
      } else if (heldFor.isEmpty()) {
        sorted.told.add(notice);
      } else {
        release(receiver, alert.site(), alert);
        if (alert.end() == null) {
          sorted.told.add(notice);
        }
        if (!isAnyHeld(receiver, alert.site(), heldFor.get())) {
          sorted.bulletins.add(ended(alert.site(), heldFor.get()));
        }
      }
    }
    return sorted;
  }

  /** Says whether the alert was held for a change at that site. */
  boolean release(long receiver, String site, Alert alert) {
    return db.execute(
            "DELETE FROM held_notices WHERE receiver_id = ? AND site = ? AND alert_id = ?",
            receiver,
            site,
            alert.id())
        > 0;
  }

  /** The machine type, if the receiver has not been told of this alert itself. */
  Optional<String> heldFor(long receiver, Alert alert) {
    return db.select(
            "SELECT machine_type FROM held_notices WHERE receiver_id = ? AND site = ? AND alert_id"
                + " = ?",
            receiver,
            alert.site(),
            alert.id())
        .mapTo(String.class)
        .findOne();
  }

  private boolean isAnyHeld(long receiver, String site, String machineType) {
    return db.select(
            "SELECT 1 FROM held_notices WHERE receiver_id = ? AND site = ? AND machine_type = ?"
                + " LIMIT 1",
            receiver,
            site,
            machineType)
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  private static Bulletin begun(AppraisedAlert first, SharedChange shared) {
    Alert alert = first.alert();
    return new Bulletin(
        "shared-change.firing",
        alert.site(),
        "%s: a shared change. %s".formatted(alert.site(), shared.sentence()),
        List.of(
            new Bulletin.Line(
                "Look for a cause that they have in common, such as the weather, the cooling or the"
                    + " supply.",
                null),
            new Bulletin.Line(
                "On %s, for example: %s".formatted(alert.asset(), first.appraisal().sentence()),
                Addresses.pathOf(alert)),
            new Bulletin.Line(
                "You hear of one of these machines only if it stands out from the others, or"
                    + " reaches a limit.",
                null)),
        pathOf(alert.site()) + "&state=firing",
        Map.of(
            "site",
            alert.site(),
            "sharedChange",
            shared,
            "priority",
            first.appraisal().priority()));
  }

  private static Bulletin ended(String site, String machineType) {
    return new Bulletin(
        "shared-change.resolved",
        site,
        "Resolved: %s: the machines of the type %s no longer share a change"
            .formatted(site, machineType),
        List.of(
            new Bulletin.Line("Each of its alerts has ended, or has been sent by itself.", null)),
        pathOf(site),
        Map.of("site", site, "machineType", machineType));
  }

  private static String pathOf(String site) {
    return "/alerts?shared=true&site=" + site;
  }
}
