package io.m2ad.control.history;

import io.m2ad.control.Settings;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.control.events.EventTable;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/**
 * Stores the rows that come over MQTT, registers their asset if it is new, and words the receipt.
 */
public final class RowIntake {
  /** Lets the rest of a burst arrive before the asset is reviewed, and perhaps trained. */
  public static final Duration BURST = Duration.ofSeconds(2);

  private RowIntake() {}

  /** The receipt, and whether the asset was registered by these rows. */
  public record Taken(Receipt receipt, boolean registered) {}

  public static Taken take(
      Handle db, AssetId id, RowsMessage message, Settings.Limit limit, Instant now) {
    List<Receipt.Entry> entries = new ArrayList<>();
    message.refused().forEach(row -> entries.add(Receipt.Entry.refused(row.time(), row.reason())));
    AssetTable assets = new AssetTable(db);
    Optional<Asset> known = assets.find(id);
    Optional<String> barred = known.isPresent() ? Optional.empty() : barred(assets, id, limit);
    barred.ifPresent(
        reason ->
            message.rows().forEach(row -> entries.add(Receipt.Entry.refused(row.time(), reason))));
    if (message.rows().isEmpty() || barred.isPresent()) {
      known.ifPresent(asset -> noteRefusal(assets, asset, entries));
      return new Taken(new Receipt(message.source(), entries), false);
    }
    Duration stated = message.interval();
    Asset asset =
        known.orElseGet(
            () ->
                assets.create(
                    id,
                    AssetDefinition.DEFAULT.withInterval(
                        stated == null ? Interval.HOUR : new Interval(stated)),
                    true));
    SignalNames signals = new SignalNames(db, asset);
    for (RowsMessage.Values values : message.rows()) {
      Row row = new Row(values.time(), values.numbers(), values.texts());
      Optional<String> refusal =
          stated != null && !stated.equals(asset.interval().length())
              ? Optional.of(RowsMessage.otherInterval(stated, asset.interval().length()))
              : signals.excess(row, limit.signalsPerAsset());
      entries.add(
          refusal
              .or(
                  () ->
                      new HistoryTable(db).store(asset, row, signals)
                              instanceof HistoryTable.Outcome.Conflict conflict
                          ? Optional.of(conflict.reason())
                          : Optional.empty())
              .map(reason -> Receipt.Entry.refused(values.time(), reason))
              .orElseGet(() -> Receipt.Entry.stored(values)));
    }
    noteRefusal(assets, asset, entries);
    new SourceTable(db)
        .heard(asset, message.source(), message.rows().get(message.rows().size() - 1).time(), now);
    assets.reviewBy(asset, now.plus(BURST));
    if (asset.activeVersion() == null) {
      new EventTable(db).add(id, "asset", Map.of("change", "rows"));
    }
    return new Taken(new Receipt(message.source(), entries), known.isEmpty());
  }

  /** Why an unknown asset may not register itself, if so. */
  private static Optional<String> barred(AssetTable assets, AssetId id, Settings.Limit limit) {
    if (assets.wasDeleted(id)) {
      return Optional.of("the asset was deleted; define it with PUT to take its rows again");
    }
    return assets.selfRegistered(id.site()) < limit.selfRegisteredAssets()
        ? Optional.empty()
        : Optional.of(
            "the site has %d assets that registered themselves, which is the limit; define this one with PUT"
                .formatted(limit.selfRegisteredAssets()));
  }

  private static void noteRefusal(AssetTable assets, Asset asset, List<Receipt.Entry> entries) {
    String refusal =
        entries.isEmpty() || entries.stream().anyMatch(Receipt.Entry::wasStored)
            ? null
            : entries.get(entries.size() - 1).reason();
    if (!entries.isEmpty() && !Objects.equals(refusal, asset.refusal())) {
      assets.noteRefusal(asset, refusal);
    }
  }
}
