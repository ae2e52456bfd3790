package io.m2ad.control.workflow.intake;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.history.History;
import io.m2ad.control.history.RowWriter;
import io.m2ad.control.history.Sources;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.workflow.push.Pusher;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.Calm;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Stores the rows that come over MQTT, and registers their asset if it is new. */
@Singleton
final class RowIntake {
  private final Assets assets;
  private final ReadAsIntake readAsIntake;
  private final Sites sites;
  private final History history;
  private final Sources sources;
  private final Pusher pusher;
  private final SignalRoom signalRoom;
  private final Settings settings;

  RowIntake(
      Assets assets,
      Sites sites,
      History history,
      Sources sources,
      Pusher pusher,
      SignalRoom signalRoom,
      Settings settings,
      ReadAsIntake readAsIntake) {
    this.readAsIntake = readAsIntake;
    this.signalRoom = signalRoom;
    this.pusher = pusher;
    this.assets = assets;
    this.sites = sites;
    this.history = history;
    this.sources = sources;
    this.settings = settings;
  }

  /** Gives a receipt for each message. */
  List<Received<Receipt>> take(
      List<Received<RowsMessage>> messages, LockedAssets locked, Instant now) {
    Map<AssetId, String> barred = new HashMap<>();
    for (Received<RowsMessage> next : messages) {
      if (locked.find(next.asset()) == null
          && !next.message().rows().isEmpty()
          && !barred.containsKey(next.asset())) {
        register(next, locked).ifPresent(reason -> barred.put(next.asset(), reason));
      }
    }
    List<Long> keys = locked.keysOf(messages);
    locked.readNames(keys);
    Sources.Arrivals arrivals = sources.arrivalsOf(keys);
    Map<Long, Row> newest =
        new HashMap<>(
            history.newestOfEach(
                keys.stream()
                    .filter(key -> locked.calmOf(key) != null)
                    .collect(Collectors.toMap(key -> key, locked::namesOf))));

    RowWriter writer = history.writer(false);
    List<Received<Receipt>> receipts = new ArrayList<>();
    messages.forEach(
        next -> receipts.add(new Received<>(next.asset(), write(next, locked, barred, writer))));
    writer.finish();
    readAsIntake.take(messages, locked);

    noteRefusals(receipts, locked);
    for (Received<RowsMessage> next : messages) {
      Asset asset = locked.find(next.asset());
      List<RowsMessage.Values> rows = next.message().rows();
      if (asset != null && !rows.isEmpty()) {
        boolean advanced =
            arrivals.heard(
                asset,
                next.message().source(),
                rows.stream().map(RowsMessage.Values::time).toList(),
                now);
        calmAfter(asset, rows, locked, newest)
            .ifPresentOrElse(
                calm -> locked.stayCalm(asset, calm, advanced), () -> locked.reviewSoon(asset));
      }
    }
    return receipts;
  }

  /** Says why an unknown asset may not register itself, if so. */
  private Optional<String> register(Received<RowsMessage> first, LockedAssets locked) {
    AssetId id = first.asset();
    if (assets.wasDeleted(id)) {
      return Optional.of("the asset was deleted; add it again to take its rows");
    }
    sites.lock(id.site());
    Optional<Asset> madeMeanwhile = assets.lock(id);
    int limit = settings.limit().selfRegisteredAssets();
    if (madeMeanwhile.isEmpty() && assets.selfRegistered(id.site()) >= limit) {
      pusher.disown(id);
      return Optional.of(
          "the site has %d assets that registered themselves, which is the limit; define this one with PUT"
              .formatted(limit));
    }
    Duration stated = first.message().interval();
    locked.put(
        madeMeanwhile.orElseGet(
            () ->
                assets.create(
                    id,
                    AssetDefinition.DEFAULT.withInterval(
                        stated == null ? Interval.HOUR : new Interval(stated)),
                    true)));
    return Optional.empty();
  }

  /** The writer puts a refusal in the place of each row that contradicts a stored one. */
  private Receipt write(
      Received<RowsMessage> next,
      LockedAssets locked,
      Map<AssetId, String> barred,
      RowWriter writer) {
    RowsMessage message = next.message();
    Asset asset = locked.find(next.asset());
    List<Receipt.Entry> entries = new ArrayList<>();
    message.refused().forEach(row -> entries.add(Receipt.Entry.refused(row.time(), row.reason())));
    for (RowsMessage.Values values : message.rows()) {
      Optional<String> refusal =
          asset == null
              ? Optional.ofNullable(barred.get(next.asset()))
              : otherInterval(asset, message);
      int place = entries.size();
      entries.add(
          refusal
              .map(reason -> Receipt.Entry.refused(values.time(), reason))
              .orElseGet(() -> Receipt.Entry.stored(values)));
      if (asset != null && refusal.isEmpty()) {
        store(
            asset,
            message.source(),
            rowOf(asset, values),
            locked,
            writer,
            reason -> entries.set(place, Receipt.Entry.refused(values.time(), reason)));
      }
    }
    return new Receipt(message.source(), entries);
  }

  /** A row that is stored in part counts as refused, so that its sender keeps the rest. */
  private void store(
      Asset asset,
      String source,
      Row row,
      LockedAssets locked,
      RowWriter writer,
      Consumer<String> refuse) {
    SignalNames names = locked.namesOf(asset.key());
    SignalRoom.Admission taken = signalRoom.admit(asset, source, row, names);
    if (taken.refusal() != null) {
      refuse.accept(taken.refusal());
      if (taken.row().isEmpty()) {
        return;
      }
    }
    names.seenIn(row, asset.interval());
    writer.add(
        asset,
        taken.row(),
        names,
        outcome -> {
          if (outcome instanceof RowWriter.Outcome.Conflict conflict) {
            refuse.accept(conflict.reason());
            return;
          }
          for (String name : taken.brought()) {
            names.broughtBy(source, name, taken.lasted() ? null : row.time());
            locked.reviewSoon(asset);
          }
        });
  }

  private static Optional<String> otherInterval(Asset asset, RowsMessage message) {
    return Optional.ofNullable(message.interval())
        .filter(stated -> !stated.equals(asset.interval().length()))
        .map(stated -> RowsMessage.otherInterval(stated, asset.interval().length()));
  }

  /** By each asset's last message. */
  private void noteRefusals(List<Received<Receipt>> receipts, LockedAssets locked) {
    Map<AssetId, Receipt> last = new HashMap<>();
    receipts.stream()
        .filter(receipt -> !receipt.message().rows().isEmpty())
        .forEach(receipt -> last.put(receipt.asset(), receipt.message()));
    last.forEach(
        (id, receipt) -> {
          Asset asset = locked.find(id);
          String refusal = Receipts.refusalIn(receipt.rows());
          if (asset != null && !Objects.equals(refusal, asset.refusal())) {
            assets.noteRefusal(asset, refusal);
          }
        });
  }

  /**
   * Empty if the rows need a review. One that comes late does, since the job may have passed it by.
   */
  private static Optional<Calm> calmAfter(
      Asset asset, List<RowsMessage.Values> rows, LockedAssets locked, Map<Long, Row> newest) {
    Calm calm = locked.calmOf(asset.key());
    for (RowsMessage.Values values : rows) {
      Row row = rowOf(asset, values).at(asset.interval().start(values.time()));
      Row previous = newest.put(asset.key(), row);
      if (calm == null
          || previous == null
          || row.time().isBefore(previous.time())
          || row.time().isBefore(locked.lastScoreOf(asset))
          || !row.time().isBefore(calm.rowsBefore())) {
        return Optional.empty();
      }
      calm = calm.after(row, previous, locked.namesOf(asset.key()).size(), asset.interval());
    }
    return Optional.ofNullable(calm);
  }

  private static Row rowOf(Asset asset, RowsMessage.Values sent) {
    RowsMessage.Values values = sent.renamed(asset.formerNames());
    return new Row(values.time(), values.numbers(), values.texts());
  }
}
