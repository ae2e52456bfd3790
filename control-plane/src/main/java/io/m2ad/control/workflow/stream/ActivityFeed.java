package io.m2ad.control.workflow.stream;

import io.m2ad.control.alert.AlertEvent;
import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.FeedbackNotes;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.workflow.notifications.Bulletins;
import io.m2ad.control.workflow.push.Relay;
import io.m2ad.protocol.Activity;
import io.m2ad.protocol.Alert;
import io.quarkus.arc.Arc;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Passes acknowledgements, verdicts and comments on to the broker, and to receivers that ask. */
@Singleton
final class ActivityFeed {
  private final Assets assets;
  private final AlertLists alertLists;
  private final Relay relay;
  private final Bulletins bulletins;
  private final Visit visit;
  private final Clock clock;

  ActivityFeed(
      Assets assets,
      AlertLists alertLists,
      Relay relay,
      Bulletins bulletins,
      Visit visit,
      Clock clock) {
    this.assets = assets;
    this.alertLists = alertLists;
    this.relay = relay;
    this.bulletins = bulletins;
    this.visit = visit;
    this.clock = clock;
  }

  void follow(@Observes AlertEvent.Acknowledged event) {
    String by = event.view().acknowledgedBy();
    if (by == null) {
      tell(event.view(), "unacknowledged", caller(), "has taken back the acknowledgement of", null);
    } else {
      tell(event.view(), "acknowledged", by, "has acknowledged", null);
    }
  }

  void follow(@Observes AlertEvent.Judged event) {
    String verdict = event.view().feedback();
    tell(
        event.view(),
        "judged",
        caller(),
        verdict == null
            ? "has taken back the verdict on"
            : "has given the verdict \"%s\" to".formatted(verdict.replace('-', ' ')),
        null);
  }

  void follow(@Observes AlertEvent.Commented event) {
    Alert alert = event.alert();
    tell(
        alertLists.get(assets.get(alert.assetId()), alert.id()).view(),
        "commented",
        event.by(),
        "has commented on",
        event.text());
  }

  private void tell(AlertView view, String type, String by, String deed, @Nullable String text) {
    Alert alert = view.alert();
    FeedbackNotes notes = view.notes();
    Activity activity =
        new Activity(
            UUID.randomUUID().toString(),
            type,
            alert.site(),
            alert.asset(),
            alert.id(),
            clock.instant().truncatedTo(ChronoUnit.SECONDS),
            by,
            view.feedback(),
            notes.component(),
            notes.cause(),
            notes.action(),
            text);
    relay.toSubscribers(activity);
    bulletins.sendActivity(
        view, activity, "%s %s the alert from %s".formatted(by, deed, alert.start()));
  }

  /** Outside a request, it is m2ad's own doing. */
  private String caller() {
    return Arc.container().requestContext().isActive() ? visit.caller().name() : "m2ad";
  }
}
