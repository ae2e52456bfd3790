package io.m2ad.control.history;

import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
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

  public static Taken take(Handle db, AssetId id, RowsMessage message, Instant now) {
    List<Receipt.Entry> entries = new ArrayList<>();
    message.refused().forEach(row -> entries.add(Receipt.Entry.refused(row.time(), row.reason())));
    if (message.rows().isEmpty()) {
      return new Taken(new Receipt(message.source(), entries), false);
    }
    AssetTable assets = new AssetTable(db);
    Optional<Asset> known = assets.find(id);
    Duration stated = message.interval();
    Asset asset =
        known.orElseGet(
            () ->
                assets.create(
                    id,
                    AssetDefinition.DEFAULT.withInterval(
                        stated == null ? Interval.HOUR : new Interval(stated))));
    for (RowsMessage.Values row : message.rows()) {
      if (stated != null && !stated.equals(asset.interval().length())) {
        entries.add(
            Receipt.Entry.refused(
                row.time(), RowsMessage.otherInterval(stated, asset.interval().length())));
      } else if (new HistoryTable(db).store(asset, new Row(row.time(), row.numbers(), row.texts()))
          instanceof HistoryTable.Outcome.Conflict conflict) {
        entries.add(Receipt.Entry.refused(row.time(), conflict.reason()));
      } else {
        entries.add(Receipt.Entry.stored(row));
      }
    }
    new SourceTable(db)
        .heard(asset, message.source(), message.rows().get(message.rows().size() - 1).time(), now);
    assets.reviewBy(asset, now.plus(BURST));
    return new Taken(new Receipt(message.source(), entries), known.isEmpty());
  }
}
