package io.m2ad.control.alert;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.Siblings;
import io.m2ad.control.asset.Siblings.Sibling;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.lifecycle.recognition.FaultPattern;
import io.m2ad.lifecycle.recognition.KnownFaults;
import io.m2ad.protocol.Alert;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Finds the confirmed faults that are like an alert. Nothing of that is stored, so a verdict counts
 * from when it is given until it is taken back.
 */
@Singleton
public final class SimilarFaults {
  private static final int MOST_LISTED = 5;

  /** Of an asset and its siblings, the newest. */
  private static final int MOST_COMPARED = 500;

  private final Database db;
  private final Assets assets;
  private final SignalCatalog signalCatalog;
  private final Siblings siblings;

  private record Confirmed(Alert alert, FeedbackNotes notes) {}

  public SimilarFaults(Database db, Assets assets, SignalCatalog signalCatalog, Siblings siblings) {
    this.db = db;
    this.assets = assets;
    this.signalCatalog = signalCatalog;
    this.siblings = siblings;
  }

  public AlertView addTo(AlertView view) {
    return adder().apply(view);
  }

  /** For the alerts of one list, which share the work of reading the faults. */
  public UnaryOperator<AlertView> adder() {
    Search search = search();
    return view -> view.with(search.addTo(view.alert(), view.appraisal()));
  }

  public Search search() {
    return new Search();
  }

  /** It reads each site's faults once, and so is for one request or one message. */
  public final class Search {
    private final Map<Long, KnownFaults<Confirmed>> byAsset = new HashMap<>();

    /** Machines of one kind have the same siblings, with the same names for the sensors. */
    private final Map<Map<Long, Map<String, String>>, KnownFaults<Confirmed>> byKind =
        new HashMap<>();

    private Search() {}

    public Appraisal addTo(Alert alert, Appraisal appraisal) {
      return alert.problem() != null
          ? appraisal
          : db.read(() -> like(alert)).map(appraisal::withSimilar).orElse(appraisal);
    }

    /** Best first. Empty if the alert has no pattern, and so cannot be compared. */
    private Optional<List<SimilarFault>> like(Alert alert) {
      return assets
          .find(alert.assetId())
          .flatMap(
              asset ->
                  patternOf(asset, alert)
                      .map(byAsset.computeIfAbsent(asset.key(), key -> knownTo(asset))::like))
          .map(
              matches ->
                  matches.stream()
                      .filter(match -> !isSame(match.fault().alert, alert))
                      .limit(MOST_LISTED)
                      .map(SimilarFaults::viewOf)
                      .toList());
    }

    private KnownFaults<Confirmed> knownTo(Asset asset) {
      Map<Long, Sibling> near = new HashMap<>();
      Map<Long, Map<String, String>> kind = new HashMap<>();
      for (Sibling sibling : siblings.among(withFaults(asset), asset)) {
        near.put(sibling.asset().key(), sibling);
        kind.put(sibling.asset().key(), sibling.ownNames());
      }
      return byKind.computeIfAbsent(kind, any -> new KnownFaults<>(confirmedOn(near)));
    }
  }

  private Optional<FaultPattern> patternOf(Asset asset, Alert alert) {
    return db.select(
            "SELECT stages FROM alerts JOIN fault_patterns ON alert_serial = serial WHERE asset_id"
                + " = ? AND id = ? ORDER BY position LIMIT 1",
            asset.key(),
            alert.id())
        .map((row, context) -> row.getBytes("stages"))
        .findOne()
        .map(packed -> PackedPattern.unpack(packed, signalCatalog.of(asset)));
  }

  private List<Long> withFaults(Asset asset) {
    return db.select(
            "SELECT DISTINCT asset_id FROM alerts JOIN assets ON assets.id = asset_id WHERE"
                + " feedback = 'fault' AND (site = ? OR machine_type = ?)",
            asset.id().site(),
            Objects.requireNonNullElse(asset.machineType(), ""))
        .mapTo(Long.class)
        .list();
  }

  /** Newest first, and with the asking asset's names for the sensors. */
  private Map<Confirmed, FaultPattern> confirmedOn(Map<Long, Sibling> near) {
    Map<Confirmed, FaultPattern> confirmed = new LinkedHashMap<>();
    if (!near.isEmpty()) {
      new Where("position DESC, serial")
          .and("feedback = 'fault'")
          .among("asset_id", List.copyOf(near.keySet()))
          .select(
              db,
              "SELECT * FROM alerts JOIN fault_patterns ON alert_serial = serial",
              MOST_COMPARED)
          .map(
              (row, context) -> {
                Sibling sibling = requireNonNull(near.get(row.getLong("asset_id")));
                return Map.entry(
                    new Confirmed(
                        Columns.fromJson(row, "message", new TypeReference<Alert>() {}),
                        FeedbackNotes.in(row)),
                    PackedPattern.unpack(row.getBytes("stages"), sibling.signals())
                        .renamed(sibling::ownName));
              })
          .forEach(fault -> confirmed.put(fault.getKey(), fault.getValue()));
    }
    return confirmed;
  }

  private static boolean isSame(Alert one, Alert other) {
    return one.assetId().equals(other.assetId()) && one.id().equals(other.id());
  }

  private static SimilarFault viewOf(KnownFaults.Match<Confirmed> match) {
    Alert alert = match.fault().alert;
    FeedbackNotes notes = match.fault().notes;
    // These end an alert, and say nothing of the end of its fault, unless that was repaired.
    boolean outlasted =
        notes.action() == null
            && (Alert.LEVEL_CHANGE.equals(alert.reason())
                || Alert.MODEL_CHANGE.equals(alert.reason())
                || Alert.CORRECTED.equals(alert.reason()));
    return new SimilarFault(
        alert.id(),
        alert.site(),
        alert.asset(),
        alert.start(),
        alert.end(),
        Math.round(100 * match.similarity()) / 100.0,
        notes.component(),
        notes.cause(),
        notes.action(),
        alert.end() == null || outlasted ? null : match.timeLeft());
  }
}
