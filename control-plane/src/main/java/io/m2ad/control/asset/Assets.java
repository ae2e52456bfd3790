package io.m2ad.control.asset;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Retraining;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The assets. Whoever changes anything that belongs to one locks it first, by {@link #change} or
 * {@link #lock}.
 */
@Singleton
public final class Assets {
  private final Database db;
  private final Changes changes;

  public Assets(Database db, Changes changes) {
    this.db = db;
    this.changes = changes;
  }

  /** Refuses one that does not exist. */
  public Asset get(AssetId id) {
    return find(id).orElseThrow(() -> unknown(id));
  }

  /** All that {@code work} reads is as it was at one moment. */
  public <T> T read(AssetId id, Function<Asset, T> work) {
    return db.read(() -> work.apply(get(id)));
  }

  /** Runs {@code work} in a transaction, in which nobody else changes or deletes the asset. */
  public <T> T change(AssetId id, Function<Asset, T> work) {
    return db.write(() -> work.apply(lock(id).orElseThrow(() -> unknown(id))));
  }

  /** The same for work in the background, which is left out if the asset has been deleted. */
  public boolean changeIfThere(long key, Consumer<Asset> work) {
    return db.write(
        () -> {
          Optional<Asset> asset = lock(key);
          asset.ifPresent(work);
          return asset.isPresent();
        });
  }

  /** Until the end of the transaction. */
  public Optional<Asset> lock(AssetId id) {
    return lock(Set.of(id)).stream().findFirst();
  }

  public Optional<Asset> lock(long key) {
    return lockWhere("id = ?", key).stream().findFirst();
  }

  /** Those that exist. */
  public List<Asset> lock(Set<AssetId> ids) {
    return ids.isEmpty()
        ? List.of()
        : lockWhere(
            "(site, name) IN (VALUES %s)"
                .formatted(String.join(", ", Collections.nCopies(ids.size(), "(?, ?)"))),
            ids.stream().flatMap(id -> Stream.of(id.site(), id.asset())).toArray());
  }

  public List<Asset> lockAll(String site) {
    db.lockRows("SELECT id FROM assets WHERE site = ? ORDER BY id", site);
    return ofSite(site);
  }

  /**
   * They are read once they are locked, as what the same statement reads of other tables is older.
   */
  private List<Asset> lockWhere(String condition, Object... values) {
    List<Long> keys =
        db.lockRows("SELECT id FROM assets WHERE " + condition + " ORDER BY id", values);
    return withKeys(keys);
  }

  public List<Asset> lockOfType(String machineType) {
    return lockWhere("machine_type = ?", machineType);
  }

  public List<Asset> ofType(String machineType) {
    return where("machine_type = ?", machineType);
  }

  /** Those that exist. */
  List<Asset> withKeys(List<Long> keys) {
    return keys.isEmpty()
        ? List.of()
        : where("assets.id IN " + Columns.marks(keys.size()), keys.toArray());
  }

  /** Who may see one site need not know the others. */
  private ApiException unknown(AssetId id) {
    AssetId now = movedTo(Set.of(id)).get(id);
    return ApiException.notFound(
        now == null
            ? "there is no asset %s; define it with PUT, or publish its rows".formatted(id)
            : "%s has been %s"
                .formatted(
                    id,
                    now.site().equals(id.site())
                        ? "renamed to " + now.asset()
                        : "moved to another site"));
  }

  /** Those of these names that an asset had before it was moved, each with that asset's now. */
  public Map<AssetId, AssetId> movedTo(Set<AssetId> ids) {
    return ids.isEmpty()
        ? Map.of()
        : db.select(
                "SELECT former_ids.site AS old_site, former_ids.name AS old_name, assets.site, assets.name FROM former_ids JOIN assets ON assets.id = asset_id WHERE (former_ids.site, former_ids.name) IN (VALUES %s)"
                    .formatted(String.join(", ", Collections.nCopies(ids.size(), "(?, ?)"))),
                ids.stream().flatMap(id -> Stream.of(id.site(), id.asset())).toArray())
            .map(
                (row, context) ->
                    Map.entry(
                        new AssetId(row.getString("old_site"), row.getString("old_name")),
                        idOf(row)))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** The other assets of its site whose names differ from its own by letter case alone. */
  public List<String> namesakesOf(AssetId id) {
    return db.select(
            "SELECT name FROM assets WHERE site = ? AND LOWER(name) = LOWER(?) AND name <> ? ORDER"
                + " BY id",
            id.site(),
            id.asset(),
            id.asset())
        .mapTo(String.class)
        .list();
  }

  public Optional<Asset> find(AssetId id) {
    return where("site = ? AND assets.name = ?", id.site(), id.asset()).stream().findFirst();
  }

  /** Empty if it has been deleted. */
  public Optional<Asset> find(long key) {
    return where("assets.id = ?", key).stream().findFirst();
  }

  public Asset get(long key) {
    return find(key).orElseThrow();
  }

  public List<Asset> all() {
    return where(StagedAssets.NOT_STAGED);
  }

  public List<Asset> ofSite(String site) {
    return where("site = ?", site);
  }

  /** For work on each in turn: one whose definition cannot be read then hides no other. */
  public List<AssetId> ids() {
    return db.select(
            "SELECT site, name FROM assets WHERE " + StagedAssets.NOT_STAGED + " ORDER BY id")
        .map((row, context) -> idOf(row))
        .list();
  }

  /** Those whose intended model the job has not said that it holds, each with its version. */
  public Map<AssetId, Integer> unconfirmed() {
    return db.select(
            "SELECT site, name, intended_version FROM assets WHERE intended_version <>"
                + " COALESCE(held_version, 0)")
        .map((row, context) -> Map.entry(idOf(row), row.getInt("intended_version")))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** Its site must be {@linkplain Sites#lock locked}. */
  public Asset create(AssetId id, AssetDefinition definition, boolean byItsRows) {
    claim(id);
    db.execute(
        "INSERT INTO assets (site, name, definition, self_registered) VALUES (?, ?, ?, ?)",
        id.site(),
        id.asset(),
        definition.toJson().toString(),
        byItsRows);
    Asset asset = find(id).orElseThrow();
    changes.record(new AssetEvent.Made(asset));
    changes.record(editOf(asset, AssetDefinition.DEFAULT, definition));
    return asset;
  }

  /** Rows under this name are then its own, also if another asset had it. */
  void claim(AssetId id) {
    db.execute("DELETE FROM deleted_assets WHERE site = ? AND name = ?", id.site(), id.asset());
    db.execute("DELETE FROM former_ids WHERE site = ? AND name = ?", id.site(), id.asset());
  }

  /** The job is told to drop what comes under this name. */
  void release(AssetId id) {
    db.execute("INSERT INTO deleted_assets (site, name) VALUES (?, ?)", id.site(), id.asset());
  }

  /** With all that belongs to it. */
  public void delete(Asset asset) {
    changes.record(new AssetEvent.Deleted(asset));
    db.execute("DELETE FROM assets WHERE id = ?", asset.key());
    release(asset.id());
  }

  public boolean wasDeleted(AssetId id) {
    return db.select(
            "SELECT 1 FROM deleted_assets WHERE site = ? AND name = ?", id.site(), id.asset())
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  public List<AssetId> deleted() {
    return db.select("SELECT * FROM deleted_assets").map((row, context) -> idOf(row)).list();
  }

  public int selfRegistered(String site) {
    return db.select("SELECT COUNT(*) FROM assets WHERE site = ? AND self_registered", site)
        .mapTo(Integer.class)
        .one();
  }

  public void noteRefusal(Asset asset, @Nullable String reason) {
    db.defer("UPDATE assets SET refusal = ? WHERE id = ?", reason, asset.key());
  }

  public Asset redefine(Asset asset, AssetDefinition definition) {
    db.execute(
        "UPDATE assets SET definition = ?, self_registered = FALSE WHERE id = ?",
        definition.toJson().toString(),
        asset.key());
    Asset redefined = get(asset.key());
    changes.record(new AssetEvent.Defined(redefined, asset.definition()));
    changes.record(editOf(asset, asset.definition(), definition));
    return redefined;
  }

  /** Null takes it out of its type. Its definition is the caller's to change. */
  public Asset retype(Asset asset, @Nullable Typing typing) {
    db.execute(
        "UPDATE assets SET machine_type = ?, tags = ? WHERE id = ?",
        typing == null ? null : typing.machineType(),
        Columns.toJson(typing == null ? Map.of() : typing.tags()),
        asset.key());
    Asset retyped = get(asset.key());
    changes.record(Edit.of(subjectOf(asset), asset.typing(), typing));
    changes.record(new AssetEvent.Retyped(retyped));
    return retyped;
  }

  public Asset describe(Asset asset, Profile profile) {
    db.execute("UPDATE assets SET profile = ? WHERE id = ?", Columns.toJson(profile), asset.key());
    Asset described = get(asset.key());
    changes.record(Edit.of(subjectOf(asset), asset.profile(), profile));
    changes.record(new AssetEvent.Described(described));
    return described;
  }

  private static Edit editOf(Asset asset, AssetDefinition before, AssetDefinition after) {
    return new Edit(subjectOf(asset), before.toJson(), after.toJson());
  }

  static String subjectOf(Asset asset) {
    return "assets/" + asset.id().asset();
  }

  public void intend(Asset asset, int version) {
    db.execute("UPDATE assets SET intended_version = ? WHERE id = ?", version, asset.key());
    changes.record(
        Edit.ofField(subjectOf(asset), "intendedVersion", asset.intendedVersion(), version));
  }

  public void pin(Asset asset, boolean pinned) {
    db.execute("UPDATE assets SET pinned = ? WHERE id = ?", pinned, asset.key());
    changes.record(Edit.ofField(subjectOf(asset), "pinned", asset.pinned(), pinned));
  }

  /** Takes what the job says of itself, and gives the asset as it then is. */
  public Asset noteStatus(
      Asset asset, @Nullable Integer active, @Nullable Integer held, @Nullable Instant lastScored) {
    Asset after =
        new Asset(
            asset.key(),
            asset.id(),
            asset.definition(),
            asset.retraining(),
            asset.intendedVersion(),
            asset.pinned(),
            active,
            lastScored == null ? asset.lastScored() : lastScored,
            asset.paused(),
            asset.refusal(),
            asset.calm(),
            asset.formerNames(),
            asset.restarts(),
            asset.typing(),
            asset.profile(),
            asset.retiredAt());
    db.defer(
        "UPDATE assets SET active_version = ?, held_version = ?, last_scored = ? WHERE id = ?",
        active,
        held,
        Columns.seconds(after.lastScored()),
        asset.key());
    if (!Objects.equals(active, asset.activeVersion())) {
      changes.record(new AssetEvent.ModelSwapped(after));
    }
    if (lastScored != null && !lastScored.equals(asset.lastScored())) {
      changes.record(new AssetEvent.Scored(after, lastScored));
    }
    return after;
  }

  /** What lists need of an asset. Its definition is not read. */
  public record Brief(
      long key,
      AssetId id,
      boolean paused,
      boolean active,
      boolean intended,
      boolean retired,
      Profile profile) {}

  /** Of some sites, or of all if none is named, in the order in which they were made. */
  public List<Brief> briefs(List<String> siteNames) {
    return new Where("id")
        .and(StagedAssets.NOT_STAGED)
        .among("site", siteNames)
        .select(
            db,
            "SELECT id, site, name, active_version, intended_version, retired_at, profile, %s AS paused FROM assets"
                .formatted(Maintenance.IS_PAUSED),
            Integer.MAX_VALUE)
        .map(
            (row, context) ->
                new Brief(
                    row.getLong("id"),
                    idOf(row),
                    row.getBoolean("paused"),
                    Columns.version(row, "active_version") != null,
                    Columns.version(row, "intended_version") != null,
                    Columns.atOrNull(row, "retired_at") != null,
                    profileOf(row)))
        .list();
  }

  /** The keys of those that a search finds; empty if it has no words, and so finds all. */
  public Optional<List<Long>> foundBy(@Nullable String search, List<String> siteNames) {
    return Optional.ofNullable(search)
        .filter(words -> !words.isBlank())
        .map(
            words ->
                briefs(siteNames).stream()
                    .filter(asset -> asset.profile().isFoundBy(words, asset.id()))
                    .map(Brief::key)
                    .toList());
  }

  static AssetId idOf(ResultSet row) throws SQLException {
    return new AssetId(row.getString("site"), row.getString("name"));
  }

  private static Profile profileOf(ResultSet row) throws SQLException {
    return row.getString("profile").equals("{}")
        ? Profile.NONE
        : Columns.fromJson(row, "profile", new TypeReference<Profile>() {});
  }

  private static @Nullable Typing typingOf(ResultSet row) throws SQLException {
    String type = row.getString("machine_type");
    return type == null
        ? null
        : new Typing(
            type, Columns.fromJson(row, "tags", new TypeReference<TreeMap<String, String>>() {}));
  }

  private List<Asset> where(String condition, Object... values) {
    return db.select(
            "SELECT assets.*, retraining, %s AS paused FROM assets JOIN sites ON sites.name = site WHERE %s ORDER BY assets.id"
                .formatted(Maintenance.IS_PAUSED, condition),
            values)
        .map(
            (row, context) -> {
              AssetDefinition definition = Columns.definition(row);
              return new Asset(
                  row.getLong("id"),
                  idOf(row),
                  definition,
                  definition.retraining().over(Retraining.from(Columns.fields(row, "retraining"))),
                  Columns.version(row, "intended_version"),
                  row.getBoolean("pinned"),
                  Columns.version(row, "active_version"),
                  Columns.rowTimeOrNull(row, "last_scored"),
                  row.getBoolean("paused"),
                  row.getString("refusal"),
                  ReviewQueue.calmOf(row),
                  Columns.fromJson(
                      row, "former_names", new TypeReference<Map<String, String>>() {}),
                  row.getInt("restarts"),
                  typingOf(row),
                  profileOf(row),
                  Columns.atOrNull(row, "retired_at"));
            })
        .list();
  }
}
