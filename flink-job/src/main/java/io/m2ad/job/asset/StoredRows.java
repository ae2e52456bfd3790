package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import io.m2ad.job.asset.AssetStore.Part;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An asset's rows in the store. They name each signal by a number, at a fraction of the size. This
 * outlives a step, and so keeps no step's store.
 */
final class StoredRows {
  /** Further names are spelt out in each row, so that a faulty sender cannot grow the list. */
  static final int MOST_NUMBERED = 2000;

  private static final int NAMES_VERSION = 2;

  /** A row that has the first names in their order, as nearly all do, and so is numbers alone. */
  private static final int IN_ORDER_VERSION = 3;

  /** Any other row. */
  private static final int WITH_NAMES_VERSION = 2;

  private static final int SPELT_OUT = -1;
  private static final long NAMES_KEY = 1;

  private final List<String> names = new ArrayList<>();

  /** Filled when a row first needs it. */
  private final Map<String, Integer> numbers = new HashMap<>();

  StoredRows(AssetStore store) {
    byte[] stored = store.get(Part.SETTINGS, NAMES_KEY);
    if (stored != null) {
      BinaryReader in = new BinaryReader(stored);
      in.expectVersion(NAMES_VERSION, "the list of an asset's signals");
      names.addAll(in.getList(BinaryReader::getName));
    }
  }

  int signals() {
    return names.size();
  }

  Row get(AssetStore store, Part part, long key) {
    BinaryReader in = new BinaryReader(requireNonNull(store.get(part, key)));
    boolean inOrder =
        in.getVersion(WITH_NAMES_VERSION, IN_ORDER_VERSION, "a row in the job's state")
            == IN_ORDER_VERSION;
    Row row = new Row(in.getInstant(), new LinkedHashMap<>(), new LinkedHashMap<>());
    int count = in.getInt();
    for (int k = 0; k < count; k++) {
      row.numbers().put(inOrder ? names.get(k) : getName(in), in.getDouble());
    }
    for (int left = in.getInt(); left > 0; left--) {
      row.texts().put(getName(in), in.getString());
    }
    return row;
  }

  void put(AssetStore store, Part part, long key, Row row) {
    int known = names.size();
    Set<String> signals = row.numbers().keySet();
    if (known == 0 && signals.size() <= MOST_NUMBERED) {
      // An asset's first row gives the order.
      signals.forEach(signal -> names.add(signal.intern()));
    }
    boolean inOrder = isInOrder(signals);
    BinaryWriter out =
        new BinaryWriter()
            .putInt(inOrder ? IN_ORDER_VERSION : WITH_NAMES_VERSION)
            .putInstant(row.time())
            .putList(
                row.numbers().entrySet(),
                (e, o) -> (inOrder ? o : putName(e.getKey(), o)).putDouble(e.getValue()))
            .putList(
                row.texts().entrySet(), (e, o) -> putName(e.getKey(), o).putString(e.getValue()));
    store.put(part, key, out.toBytes());
    if (names.size() > known) {
      store.put(
          Part.SETTINGS,
          NAMES_KEY,
          new BinaryWriter().putInt(NAMES_VERSION).putStrings(names).toBytes());
    }
  }

  private boolean isInOrder(Set<String> signals) {
    int k = 0;
    for (String signal : signals) {
      if (k == names.size() || !signal.equals(names.get(k++))) {
        return false;
      }
    }
    return true;
  }

  private String getName(BinaryReader in) {
    int number = in.getInt();
    return number == SPELT_OUT ? in.getString() : names.get(number);
  }

  private BinaryWriter putName(String name, BinaryWriter out) {
    while (numbers.size() < names.size()) {
      numbers.put(names.get(numbers.size()), numbers.size());
    }
    Integer number = numbers.get(name);
    if (number == null && names.size() >= MOST_NUMBERED) {
      return out.putInt(SPELT_OUT).putString(name);
    }
    return out.putInt(number == null ? number(name) : number);
  }

  private int number(String name) {
    numbers.put(name, names.size());
    names.add(name.intern());
    return names.size() - 1;
  }
}
