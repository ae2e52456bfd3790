package io.m2ad.control.workflow.conditions;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.history.History;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.workflow.health.AssetHealth;
import io.m2ad.control.workflow.health.Health;
import io.m2ad.control.workflow.overview.Standing;
import io.m2ad.control.workflow.overview.Standings;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Condition;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Sums up how an asset is doing, for screens and for Prometheus. */
@Singleton
public final class AssetConditions {
  private final Standings standings;
  private final History history;
  private final AssetHealth health;
  private final AlertLists alertLists;
  private final Addresses addresses;

  AssetConditions(
      Standings standings,
      History history,
      AssetHealth health,
      AlertLists alertLists,
      Addresses addresses) {
    this.standings = standings;
    this.history = history;
    this.health = health;
    this.alertLists = alertLists;
    this.addresses = addresses;
  }

  /** Within a transaction. */
  public Condition of(Asset asset) {
    Standing standing = standings.of(asset, () -> history.extent(asset));
    List<AlertView> firing = alertLists.firing(asset);
    Health now = health.now(asset);
    Optional<AlertView> first =
        firing.stream()
            .max(
                Comparator.comparing((AlertView view) -> view.alert().problem() == null)
                    .thenComparing(view -> view.appraisal().priority()));
    return new Condition(
        asset.id().site(),
        asset.id().asset(),
        firing.stream().anyMatch(view -> view.alert().problem() == null),
        now != null,
        standing.state(),
        standing.reason(),
        now == null ? null : now.figure(),
        firing.stream()
            .map(view -> view.appraisal().priority())
            .max(Comparator.naturalOrder())
            .map(Fields::spelling)
            .orElse(null),
        first.map(this::openAlertOf).orElse(null),
        asset.lastScored());
  }

  private Condition.OpenAlert openAlertOf(AlertView view) {
    Alert alert = view.alert();
    return new Condition.OpenAlert(
        alert.id(),
        alert.kind(),
        alert.start(),
        view.appraisal().labels().stream().findFirst().map(Appraisal.Label::signal).orElse(null),
        view.appraisal().sentence(),
        view.acknowledgedBy() != null,
        addresses.console() + Addresses.pathOf(alert));
  }
}
