package io.m2ad.control.history;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.assets.Asset;
import io.m2ad.core.series.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;

/**
 * The signals that an asset's rows have had. Stored rows and scores name each by its number, which
 * is a fraction of the size.
 */
public final class SignalNames {
  private final Handle db;
  private final Asset asset;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  public SignalNames(Handle db, Asset asset) {
    this.db = db;
    this.asset = asset;
    readNew();
  }

  public List<String> all() {
    return names.stream().sorted().toList();
  }

  /** Gives a new signal the next one, so it needs a transaction. */
  public int numberOf(String name) {
    if (!numbers.containsKey(name)) {
      db.execute(
          "INSERT INTO signals (asset_id, number, name) VALUES (?, ?, ?)",
          asset.key(),
          names.size(),
          name);
      note(name);
    }
    return requireNonNull(numbers.get(name));
  }

  public String nameOf(int number) {
    if (number >= names.size()) {
      // The row was stored after the names were read.
      readNew();
    }
    return names.get(number);
  }

  /** Why a row must be refused, if it brings too many. */
  Optional<String> excess(Row row, int limit) {
    long total =
        names.size()
            + Stream.concat(row.numbers().keySet().stream(), row.texts().keySet().stream())
                .filter(name -> !numbers.containsKey(name))
                .count();
    return total == names.size() || total <= limit
        ? Optional.empty()
        : Optional.of(
            "the asset would have %d signals, and the limit is %d; split it, or raise M2AD_LIMIT_SIGNALS_PER_ASSET"
                .formatted(total, limit));
  }

  private void readNew() {
    db.select(
            "SELECT name FROM signals WHERE asset_id = ? AND number >= ? ORDER BY number",
            asset.key(),
            names.size())
        .mapTo(String.class)
        .list()
        .forEach(this::note);
  }

  private void note(String name) {
    numbers.put(name, names.size());
    names.add(name);
  }
}
