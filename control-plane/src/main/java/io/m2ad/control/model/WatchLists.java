package io.m2ad.control.model;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.protocol.WatchEntry;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The sensors that are not where an asset's models have them, until a person accepts that. */
@Singleton
public final class WatchLists {
  private final Database db;
  private final Models models;

  public WatchLists(Database db, Models models) {
    this.db = db;
    this.models = models;
  }

  /** The job's newest list under one model, accepted or not. Empty if it has sent none. */
  public List<WatchEntry> newest(Asset asset, int modelVersion) {
    return db.select(
            "SELECT entries FROM watch_lists WHERE asset_id = ? AND model_version = ?",
            asset.key(),
            modelVersion)
        .map(
            (row, context) ->
                Columns.fromJson(row, "entries", new TypeReference<List<WatchEntry>>() {}))
        .findOne()
        .orElse(List.of());
  }

  /** The stored lists of some assets, as JSON, against which new ones are compared. */
  public static final class Known {
    private final Map<List<Long>, String> lists;

    private Known(Map<List<Long>, String> lists) {
      this.lists = lists;
    }
  }

  public Known knownOf(List<Long> keys) {
    Map<List<Long>, String> lists = new HashMap<>();
    if (!keys.isEmpty()) {
      db.select(
              "SELECT asset_id, model_version, entries FROM watch_lists WHERE asset_id IN "
                  + Columns.marks(keys.size()),
              keys.toArray())
          .map(
              (row, context) ->
                  Map.entry(List.of(row.getLong(1), row.getLong(2)), row.getString(3)))
          .forEach(list -> lists.put(list.getKey(), list.getValue()));
    }
    return new Known(lists);
  }

  /**
   * Takes what the job has said under the model that it uses.
   *
   * @param asset as it was before that status
   * @param entries null if the status has no list
   */
  public void report(
      Asset asset, int modelVersion, @Nullable List<WatchEntry> entries, Known known) {
    boolean changed = entries != null && replace(asset, modelVersion, entries, known);
    if (!changed && Integer.valueOf(modelVersion).equals(asset.activeVersion())) {
      return;
    }
    WatchRecord record = record(asset);
    if (record.modelVersion() != modelVersion) {
      record =
          record.handedTo(
              modelVersion,
              models.summary(asset, modelVersion).historyEnd(),
              current(asset, record));
    }
    put(asset, record.beside(current(asset, record)));
  }

  /** The list for people: with what a later model has learnt, and without what is accepted. */
  public List<Watched> open(Asset asset) {
    WatchRecord record = record(asset);
    return record.open(current(asset, record));
  }

  /** Every entry, also those that are accepted, with what people have decided. */
  public List<WatchReview> reviews(Asset asset) {
    WatchRecord record = record(asset);
    return record.reviews(current(asset, record));
  }

  /** A null {@code decision} takes an earlier one back. The asset must be locked. */
  public void decide(
      Asset asset, Watched entry, WatchReview.@Nullable Decision decision, boolean accepts) {
    put(asset, record(asset).deciding(entry, decision, accepts));
  }

  /** Accepts the entries that raise no alert. */
  public void acceptForgiven(Asset asset) {
    accept(asset, Watched::forgiven, null);
  }

  /**
   * Accepts the entries that a person has called a new normal.
   *
   * @param subject names the alert or shift, for {@link #withdrawVerdict}
   * @param end of that, or null while it is open; an entry that began later is another change
   */
  public void acceptByVerdict(
      Asset asset, String subject, Collection<String> signals, @Nullable Instant end) {
    accept(
        asset,
        entry -> signals.contains(entry.signal()) && (end == null || !entry.since().isAfter(end)),
        subject);
  }

  public void withdrawVerdict(Asset asset, String subject) {
    put(asset, record(asset).withoutVerdictOn(subject));
  }

  private void accept(Asset asset, Predicate<Watched> which, @Nullable String verdictOn) {
    WatchRecord record = record(asset);
    put(asset, record.accepting(which, verdictOn, current(asset, record)));
  }

  /** Says whether that has changed anything. */
  private boolean replace(Asset asset, int modelVersion, List<WatchEntry> entries, Known known) {
    String json = Columns.toJson(entries);
    if (json.equals(known.lists.put(List.of(asset.key(), (long) modelVersion), json))) {
      return false;
    }
    db.execute(
        """
        INSERT INTO watch_lists (asset_id, model_version, entries) VALUES (?, ?, ?)
        ON CONFLICT (asset_id, model_version) DO UPDATE SET entries = excluded.entries
        """,
        asset.key(),
        modelVersion,
        json);
    return true;
  }

  private List<Watched> current(Asset asset, WatchRecord record) {
    return newest(asset, record.modelVersion()).stream()
        .map(entry -> Watched.of(entry, record.modelVersion()))
        .toList();
  }

  private WatchRecord record(Asset asset) {
    return db.select("SELECT record FROM watch_records WHERE asset_id = ?", asset.key())
        .map((row, context) -> Columns.fromJson(row, "record", new TypeReference<WatchRecord>() {}))
        .findOne()
        .orElse(WatchRecord.NONE);
  }

  private void put(Asset asset, WatchRecord record) {
    db.execute(
        "INSERT INTO watch_records (asset_id, record) VALUES (?, ?) ON CONFLICT (asset_id) DO"
            + " UPDATE SET record = excluded.record",
        asset.key(),
        Columns.toJson(record));
  }
}
