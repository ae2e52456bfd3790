package io.m2ad.control.workflow.raising;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.FeedbackNotes;
import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.alert.RaisedOrders;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.edits.MaintenanceEdits;
import io.m2ad.control.workflow.edits.Verdicts;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a work order's closing as feedback on its alerts, and as maintenance of their assets. */
@Singleton
public final class OrderClosings {
  private final Database db;
  private final Assets assets;
  private final Maintenance maintenance;
  private final AlertLists alertLists;
  private final RaisedOrders raisedOrders;
  private final Verdicts verdicts;
  private final MaintenanceEdits maintenanceEdits;
  private final Clock clock;

  OrderClosings(
      Database db,
      Assets assets,
      Maintenance maintenance,
      AlertLists alertLists,
      RaisedOrders raisedOrders,
      Verdicts verdicts,
      MaintenanceEdits maintenanceEdits,
      Clock clock) {
    this.db = db;
    this.assets = assets;
    this.maintenance = maintenance;
    this.alertLists = alertLists;
    this.raisedOrders = raisedOrders;
    this.verdicts = verdicts;
    this.maintenanceEdits = maintenanceEdits;
    this.clock = clock;
  }

  /** What a person or the maintenance system says. What is null stays as it was. */
  public record Word(
      @Nullable Feedback verdict,
      @Nullable String component,
      @Nullable String cause,
      @Nullable String action,
      @Nullable Instant from,
      @Nullable Instant to) {}

  /** Gives the alerts that have this order. It can be repeated, also with corrections. */
  public List<AlertView> close(String site, String number, Word word) {
    // One for all its alerts, so that those of one asset share their window.
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    return db.write(
        () -> {
          Set<AssetId> locked =
              raisedOrders.withNumber(site, number).stream()
                  .map(RaisedOrders.Place::asset)
                  .collect(Collectors.toSet());
          assets.lock(locked);
          List<RaisedOrders.Place> places = raisedOrders.withNumber(site, number);
          if (places.isEmpty()) {
            throw ApiException.notFound(
                "no alert of the site %s has the work order %s"
                    .formatted(site, BadInputException.quote(number)));
          }
          return places.stream()
              .map(
                  place ->
                      assets.change(
                          place.asset(), asset -> close(asset, place.alertId(), number, word, now)))
              .toList();
        });
  }

  private AlertView close(Asset asset, String alertId, String number, Word word, Instant now) {
    AlertLists.Found alert = alertLists.get(asset, alertId);
    RaisedOrder.Closing earlier = raisedOrders.of(alert).map(RaisedOrder::closing).orElse(null);
    RaisedOrder.Closing closing =
        closingOf(
            asset,
            alert.view(),
            word,
            now,
            Objects.requireNonNullElse(
                earlier, new RaisedOrder.Closing(null, null, null, null, null, null)));
    if (!closing.equals(earlier)) {
      // The window first, so that the verdict's review knows of the repair.
      Long window =
          earlier != null
                  && Objects.equals(earlier.from(), closing.from())
                  && Objects.equals(earlier.to(), closing.to())
              ? raisedOrders.windowOf(alert).orElse(null)
              : replaceWindow(asset, alert, number, closing);
      if (closing.verdict() != null) {
        FeedbackNotes noted = alert.view().notes();
        verdicts.onAlert(
            asset.id(),
            alertId,
            Columns.constant(closing.verdict(), Feedback.class),
            new FeedbackNotes(
                either(closing.component(), noted.component()),
                either(closing.cause(), noted.cause()),
                either(closing.action(), noted.action())));
      }
      raisedOrders.close(asset, alert, closing, window);
    }
    return alertLists.get(asset, alertId).view();
  }

  private RaisedOrder.Closing closingOf(
      Asset asset, AlertView view, Word word, Instant now, RaisedOrder.Closing earlier) {
    String fault = Fields.spelling(Feedback.FAULT);
    String verdict =
        view.alert().problem() != null
            ? null
            : word.verdict != null
                ? Fields.spelling(word.verdict)
                : Objects.requireNonNullElse(view.feedback(), fault);
    Instant from = either(word.from, earlier.from());
    Instant to = either(word.to, earlier.to());

    if (from != null || to != null || fault.equals(verdict)) {
      to = Objects.requireNonNullElse(to, now);
      from = Objects.requireNonNullElse(from, to.minus(asset.interval().length()));
      if (!from.isBefore(to)) {
        throw BadInputException.ofField("to", "%s is not after \"from\", %s".formatted(to, from));
      }
      // A slip in the year would silence the machine until then.
      if (to.isAfter(now.plus(Duration.ofDays(1)))) {
        throw BadInputException.ofField(
            "to", "%s is in the future, and a closed order's work is done".formatted(to));
      }
    }
    return new RaisedOrder.Closing(
        verdict,
        either(word.component, earlier.component()),
        either(word.cause, earlier.cause()),
        either(word.action, earlier.action()),
        from,
        to);
  }

  /** Gives the new window's id. One that somebody else has recorded is left as it is. */
  private @Nullable Long replaceWindow(
      Asset asset, AlertLists.Found alert, String number, RaisedOrder.Closing closing) {
    raisedOrders
        .windowOf(alert)
        .flatMap(id -> maintenance.find(asset, id))
        .ifPresent(old -> maintenanceEdits.remove(asset.id(), old.id()));
    Instant from = closing.from();
    Instant to = closing.to();
    if (from == null
        || to == null
        || maintenance.all(asset).stream()
            .anyMatch(
                window ->
                    !window.pause() && window.from().equals(from) && window.to().equals(to))) {
      return null;
    }
    return maintenanceEdits.add(asset.id(), new TimeRange(from, to), "work order " + number).id();
  }

  private static <T> @Nullable T either(@Nullable T given, @Nullable T earlier) {
    return given != null ? given : earlier;
  }
}
