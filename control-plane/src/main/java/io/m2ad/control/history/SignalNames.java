package io.m2ad.control.history;

import io.m2ad.control.assets.Asset;
import io.m2ad.core.series.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

/** The signals that an asset's rows have had, whose number is limited. */
public final class SignalNames {
  private final Handle db;
  private final Asset asset;
  private final Set<String> known;

  public SignalNames(Handle db, Asset asset) {
    this.db = db;
    this.asset = asset;
    this.known =
        new HashSet<>(
            db.select("SELECT name FROM signals WHERE asset_id = ?", asset.key())
                .mapTo(String.class)
                .list());
  }

  public List<String> all() {
    return known.stream().sorted().toList();
  }

  /** Notes a row's signals, or says why the row must be refused. */
  Optional<String> admit(Row row, int limit) {
    List<String> fresh =
        Stream.concat(row.numbers().keySet().stream(), row.texts().keySet().stream())
            .filter(name -> !known.contains(name))
            .distinct()
            .toList();
    if (!fresh.isEmpty() && known.size() + fresh.size() > limit) {
      return Optional.of(
          "the asset would have %d signals, and the limit is %d; split it, or raise M2AD_LIMIT_SIGNALS_PER_ASSET"
              .formatted(known.size() + fresh.size(), limit));
    }
    fresh.forEach(
        name ->
            db.execute("INSERT INTO signals (asset_id, name) VALUES (?, ?)", asset.key(), name));
    known.addAll(fresh);
    return Optional.empty();
  }
}
