package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.AlertEvent;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.ModelEvent;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.warnings.Warning;
import io.m2ad.protocol.Activity;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Tells receivers of assignments, of snoozes that are over, of proposed models and of weekly
 * reports. Each message is stored in the transaction of what it is about, so it is made once.
 */
@Singleton
public final class Bulletins {
  private final Database db;
  private final Receivers receivers;
  private final Deliveries deliveries;
  private final Clock clock;
  private final AlertWords words;
  private final Assets assets;

  Bulletins(
      Database db,
      Receivers receivers,
      Deliveries deliveries,
      Clock clock,
      AlertWords words,
      Assets assets) {
    this.assets = assets;
    this.db = db;
    this.receivers = receivers;
    this.deliveries = deliveries;
    this.clock = clock;
    this.words = words;
  }

  void follow(@Observes AlertEvent.Assigned event) {
    send(
        event.view().alert().site(),
        receiver -> {
          Audience audience = receiver.audience();
          return audience.wants(Audience.Topic.ASSIGNMENTS)
              && (audience.assignee() == null || audience.isFor(event.to()))
              && receiver.covers(AppraisedAlert.of(event.view()));
        },
        about(
            event.view(),
            "alert.assigned",
            "Assigned to " + event.to(),
            "%s has assigned this alert to %s.".formatted(event.by(), event.to())));
  }

  void follow(@Observes AlertEvent.Woken event) {
    AppraisedAlert alert = AppraisedAlert.of(event.view());
    send(
        alert.alert().site(),
        receiver ->
            receiver.takes(alert)
                || (receiver.audience().isFor(event.view().handling().assignedTo())
                    && receiver.covers(alert)),
        about(
            event.view(),
            "alert.woken",
            "No longer snoozed",
            "This alert needs a person again, as %s.".formatted(event.why())));
  }

  void follow(@Observes ModelEvent.Proposed event) {
    AssetId asset = event.asset();
    Asset machine = assets.get(asset);
    send(
        asset.site(),
        receiver -> receiver.takesProposalsOf(machine),
        new Bulletin(
            "model.proposed",
            asset.toString(),
            "%s: model %d waits for approval".formatted(asset, event.version()),
            List.of(
                new Bulletin.Line(
                    "It is not used until a person approves it: %s.".formatted(event.reason()),
                    null)),
            Addresses.pathOf(asset) + "/models",
            Map.of(
                "site",
                asset.site(),
                "asset",
                asset.asset(),
                "version",
                event.version(),
                "reason",
                event.reason())));
  }

  /** Within the transaction of what it tells. */
  public void sendActivity(AlertView view, Activity activity, String sentence) {
    send(
        activity.site(),
        receiver ->
            receiver.audience().wants(Audience.Topic.ACTIVITY)
                && receiver.covers(AppraisedAlert.of(view)),
        new Bulletin(
            "alert." + activity.type(),
            view.alert().assetId().toString(),
            "%s: %s".formatted(view.alert().assetId(), sentence),
            Stream.concat(Stream.ofNullable(activity.text()), Stream.of(words.brief(view)))
                .map(text -> new Bulletin.Line(text, null))
                .toList(),
            Addresses.pathOf(view.alert()),
            Map.of("activity", activity, "alerts", List.of(view))));
  }

  void follow(@Observes Warning warning) {
    String site = Objects.requireNonNullElse(warning.site(), OutageAlerts.SITE);
    send(
        site,
        receiver -> receiver.takesWarningsOf(warning.site()),
        new Bulletin(
            "warning." + warning.kind(),
            warning.site() == null ? warning.subject() : site + "/" + warning.subject(),
            "m2ad needs attention: " + warning.subject(),
            List.of(new Bulletin.Line(warning.text(), null)),
            warning.path(),
            Map.of("warning", warning)));
  }

  /** Within the transaction that stores the report. */
  public void sendReport(String site, Bulletin report) {
    send(site, receiver -> receiver.takesReportsOf(site), report);
  }

  /** The names of the receivers that get a site's report. */
  public List<String> readersOf(String site) {
    return receivers.all().stream()
        .filter(stored -> stored.receiver().takesReportsOf(site))
        .map(Receivers.Stored::name)
        .toList();
  }

  /** {@code news} is a sentence, and {@code heading} says the same in a few words. */
  Bulletin about(AlertView view, String type, String heading, String news) {
    Alert alert = view.alert();
    return new Bulletin(
        type,
        alert.assetId().toString(),
        heading + ": " + words.headline(view),
        Stream.concat(Stream.of(news), words.details(view).stream())
            .map(text -> new Bulletin.Line(text, null))
            .toList(),
        Addresses.pathOf(alert),
        Map.of("alerts", List.of(view)));
  }

  private void send(String site, Predicate<Receiver> isTold, Bulletin bulletin) {
    // No receiver is removed meanwhile.
    db.takeTurn();
    receivers.all().stream()
        .filter(stored -> isTold.test(stored.receiver()))
        .forEach(stored -> sendTo(stored, site, bulletin));
  }

  void sendTo(Receivers.Stored stored, String site, Bulletin bulletin) {
    Receiver.Type type = stored.receiver().type();
    if (type != Receiver.Type.ALERTMANAGER) {
      boolean chat = type == Receiver.Type.SLACK || type == Receiver.Type.TEAMS;
      Instant now = clock.instant();
      deliveries.add(
          stored.key(), Message.of(site, chat ? bulletin.forAChat() : bulletin, now), 1, now);
      db.wake(Receivers.WORKER);
    }
  }
}
