package io.m2ad.control.asset;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the asset that another system means by its name for a machine. */
@Singleton
public final class MachineNames {
  private static final Pattern PART = Pattern.compile("\\p{L}+|\\p{N}+");

  private final Database db;
  private final Changes changes;

  public MachineNames(Database db, Changes changes) {
    this.db = db;
    this.changes = changes;
  }

  /** The names of one site's assets, as they were when it was made. */
  public static final class Directory {
    private final Map<String, Asset> exact = new HashMap<>();
    private final Map<String, Map<Long, Asset>> loose = new HashMap<>();

    /** "Chiller 7" is chiller-7, and T07 is t7. A name that fits two assets so is neither's. */
    public Optional<Asset> find(String name) {
      Collection<Asset> alike = loose.getOrDefault(keyOf(name), Map.of()).values();
      return Optional.ofNullable(exact.get(name))
          .or(() -> only(alike))
          .or(
              () ->
                  only(
                      alike.stream()
                          .filter(asset -> asset.id().asset().equalsIgnoreCase(name))
                          .toList()));
    }

    private static Optional<Asset> only(Collection<Asset> assets) {
      return assets.size() == 1 ? assets.stream().findFirst() : Optional.empty();
    }

    private void add(String name, Asset asset) {
      exact.put(name, asset);
      if (!keyOf(name).isEmpty()) {
        loose.computeIfAbsent(keyOf(name), any -> new HashMap<>()).put(asset.key(), asset);
      }
    }
  }

  public Directory of(String site, List<Asset> assets) {
    Map<Long, List<String>> known = knownAt(site);
    Directory directory = new Directory();
    assets.forEach(
        asset ->
            known.getOrDefault(asset.key(), List.of()).forEach(name -> directory.add(name, asset)));
    assets.forEach(
        asset ->
            Optional.ofNullable(asset.profile().equipmentNumber())
                .ifPresent(number -> directory.add(number, asset)));
    assets.forEach(asset -> directory.add(asset.id().asset(), asset));
    return directory;
  }

  /** What other systems call the machine. */
  public List<String> knownAs(Asset asset) {
    return db.select("SELECT known_as FROM assets WHERE id = ?", asset.key())
        .map((row, context) -> Columns.texts(row, "known_as"))
        .one();
  }

  /** Refuses a name that another asset of the site has. */
  public void set(Asset asset, Collection<String> names) {
    List<String> before = knownAs(asset);
    List<String> after = List.copyOf(new TreeSet<>(names));
    db.takeTurn();
    db.select(
            "SELECT name, known_as FROM assets WHERE site = ? AND id <> ?",
            asset.id().site(),
            asset.key())
        .map((row, context) -> Map.entry(row.getString("name"), Columns.texts(row, "known_as")))
        .list()
        .forEach(
            other ->
                after.stream()
                    .filter(name -> name.equals(other.getKey()) || other.getValue().contains(name))
                    .findFirst()
                    .ifPresent(
                        name -> {
                          throw ApiException.conflict(
                              "name-in-use",
                              "%s is a name of the asset %s, and cannot also be one of %s"
                                  .formatted(
                                      BadInputException.quote(name),
                                      other.getKey(),
                                      asset.id().asset()));
                        }));
    db.execute("UPDATE assets SET known_as = ? WHERE id = ?", Columns.toJson(after), asset.key());
    changes.record(Edit.ofField(Assets.subjectOf(asset), "knownAs", before, after));
  }

  public void add(Asset asset, String name) {
    List<String> known = knownAs(asset);
    if (!name.equals(asset.id().asset()) && !known.contains(name)) {
      set(asset, Stream.concat(known.stream(), Stream.of(name)).toList());
    }
  }

  /** Whether two names are taken for the same machine's. */
  public static boolean areAlike(String one, String other) {
    return !keyOf(one).isEmpty() && keyOf(one).equals(keyOf(other));
  }

  /** A name's runs of letters and of digits, in lower case. */
  public static List<String> partsOf(String name) {
    return PART.matcher(name.toLowerCase(Locale.ROOT)).results().map(MatchResult::group).toList();
  }

  /** Numbers stay apart, and only a name's one number loses its zeros: 1.01 is not 1.1, nor 101. */
  private static String keyOf(String name) {
    List<String> parts = partsOf(name);
    boolean oneNumber =
        parts.stream().filter(part -> Character.isDigit(part.charAt(0))).count() == 1;
    return parts.stream()
        .map(
            part ->
                !Character.isDigit(part.charAt(0))
                    ? part
                    : "<" + (oneNumber ? part.replaceFirst("^0+(?=.)", "") : part) + ">")
        .collect(Collectors.joining());
  }

  private Map<Long, List<String>> knownAt(String site) {
    return db.select("SELECT id, known_as FROM assets WHERE site = ?", site)
        .map((row, context) -> Map.entry(row.getLong("id"), Columns.texts(row, "known_as")))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}
