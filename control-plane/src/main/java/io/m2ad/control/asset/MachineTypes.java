package io.m2ad.control.asset;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** The machine types. */
@Singleton
public final class MachineTypes {
  private final Database db;
  private final Changes changes;

  public MachineTypes(Database db, Changes changes) {
    this.db = db;
    this.changes = changes;
  }

  public Optional<MachineType> find(String name) {
    return select(new Where("id").equal("name", name), 1).stream().findFirst();
  }

  /** Refuses one that does not exist. */
  public MachineType get(String name) {
    return find(name).orElseThrow(() -> ApiException.notFound(unknown(name)));
  }

  /** Until the end of the transaction. Whoever changes it, or an asset by it, locks it. */
  public Optional<MachineType> lock(String name) {
    db.lockRows("SELECT id FROM machine_types WHERE name = ?", name);
    return find(name);
  }

  /** In the order in which they were made. */
  public List<MachineType> after(long key, int most) {
    return select(new Where("id").and("id > ?", key), most);
  }

  public List<MachineType> all() {
    return select(new Where("name"), Integer.MAX_VALUE);
  }

  public String unknown(String name) {
    List<String> names = all().stream().map(MachineType::name).toList();
    return "there is no machine type %s; %s"
        .formatted(
            BadInputException.quote(name),
            names.isEmpty() ? "none is defined yet" : "the types are " + Words.few(names));
  }

  public MachineType put(String name, AssetDefinition definition, boolean acrossSites) {
    Optional<MachineType> before = find(name);
    db.execute(
        """
        INSERT INTO machine_types (name, definition, across_sites) VALUES (?, ?, ?)
        ON CONFLICT (name) DO UPDATE SET definition = excluded.definition, across_sites = excluded.across_sites
        """,
        name,
        definition.toJson().toString(),
        acrossSites);
    MachineType after = get(name);
    changes.record(
        new Edit(
            "machine-types/" + name,
            before.orElse(new MachineType(0, name, AssetDefinition.DEFAULT, false)).toJson(),
            after.toJson()));
    return after;
  }

  public void delete(MachineType type) {
    db.execute("DELETE FROM machine_types WHERE id = ?", type.key());
  }

  private List<MachineType> select(Where where, int most) {
    return where
        .select(db, "SELECT * FROM machine_types", most)
        .map(
            (row, context) ->
                new MachineType(
                    row.getLong("id"),
                    row.getString("name"),
                    Columns.definition(row),
                    row.getBoolean("across_sites")))
        .list();
  }
}
