package io.m2ad.control.alert;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.Alert;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Sums up the firing alerts whose change their siblings share, by site and machine type. */
@Singleton
public final class SharedChanges {
  private final Database db;
  private final Assets assets;
  private final Alerts alerts;
  private final AlertLists alertLists;

  SharedChanges(Database db, Assets assets, Alerts alerts, AlertLists alertLists) {
    this.db = db;
    this.assets = assets;
    this.alerts = alerts;
    this.alertLists = alertLists;
  }

  /** One change, in place of its alerts. */
  @Schema(name = "OpenSharedChange")
  public record Open(
      String site,
      String machineType,
      @Schema(description = "For people") String sentence,
      @Schema(description = "The first flagged row of its alerts") Instant start,
      @Schema(description = "The highest of its alerts") Priority priority,
      @Schema(description = "Those with an alert") List<String> assets,
      @Schema(description = "Whether each of its alerts is") boolean acknowledged) {}

  /** Of some sites, or of all if none is named. */
  public List<Open> open(List<String> sites) {
    return alertLists.views(firing().among("site", sites), Integer.MAX_VALUE).stream()
        .filter(view -> view.appraisal().sharedChange() != null)
        .collect(
            Collectors.groupingBy(
                view -> List.of(view.alert().site(), changeOf(view).machineType()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .map(SharedChanges::summed)
        .toList();
  }

  /** Acknowledges each of its alerts. */
  public Open acknowledge(String site, String machineType, String by) {
    return db.write(
        () -> {
          List<AlertView> members = membersOf(site, machineType);
          if (members.isEmpty()) {
            throw ApiException.notFound(
                "the machines of the type %s at %s share no change"
                    .formatted(BadInputException.quote(machineType), site));
          }
          assets.lock(
              members.stream().map(view -> view.alert().assetId()).collect(Collectors.toSet()));
          return summed(
              members.stream()
                  .map(view -> alerts.acknowledge(view.alert().assetId(), view.alert().id(), by))
                  .toList());
        });
  }

  private List<AlertView> membersOf(String site, String machineType) {
    return alertLists.views(
        firing().equal("site", site).equal("shared_by", machineType), Integer.MAX_VALUE);
  }

  private static Where firing() {
    return new Where("serial").equal("state", Alert.FIRING).and("shared_by IS NOT NULL");
  }

  private static Open summed(List<AlertView> members) {
    SharedChange widest =
        members.stream()
            .map(SharedChanges::changeOf)
            .max(Comparator.comparingInt(SharedChange::machines))
            .orElseThrow();
    return new Open(
        members.get(0).alert().site(),
        widest.machineType(),
        widest.sentence(),
        members.stream()
            .map(view -> view.alert().start())
            .min(Comparator.naturalOrder())
            .orElseThrow(),
        members.stream()
            .map(view -> view.appraisal().priority())
            .max(Comparator.naturalOrder())
            .orElseThrow(),
        members.stream().map(view -> view.alert().asset()).distinct().sorted().toList(),
        members.stream().allMatch(view -> view.acknowledgedBy() != null));
  }

  private static SharedChange changeOf(AlertView view) {
    return requireNonNull(view.appraisal().sharedChange());
  }
}
