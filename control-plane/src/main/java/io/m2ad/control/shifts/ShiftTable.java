package io.m2ad.control.shifts;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.store.Columns;
import io.m2ad.lifecycle.journal.Shift;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;

/** The stored shifts. */
public record ShiftTable(Handle db) {
  public List<Shift> all(Asset asset) {
    return db.select("SELECT record FROM shifts WHERE asset_id = ? ORDER BY id", asset.key())
        .map((row, context) -> Columns.fromJson(row, "record", new TypeReference<Shift>() {}))
        .list();
  }

  public Optional<Shift> open(Asset asset) {
    return all(asset).stream().filter(Shift::isOpen).findFirst();
  }

  public void put(Asset asset, Shift shift) {
    db.execute(
        "INSERT INTO shifts (asset_id, id, record) VALUES (?, ?, ?) ON CONFLICT (asset_id, id) DO"
            + " UPDATE SET record = excluded.record",
        asset.key(),
        shift.id(),
        Columns.toJson(shift));
  }
}
