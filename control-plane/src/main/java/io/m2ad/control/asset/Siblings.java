package io.m2ad.control.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.platform.store.Database;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the machines that are like an asset: those of its machine type. They are of its own site,
 * unless the type reaches across sites.
 */
@Singleton
public final class Siblings {
  private final Database db;
  private final Assets assets;
  private final MachineTypes machineTypes;
  private final SignalCatalog signalCatalog;

  public Siblings(
      Database db, Assets assets, MachineTypes machineTypes, SignalCatalog signalCatalog) {
    this.db = db;
    this.assets = assets;
    this.machineTypes = machineTypes;
    this.signalCatalog = signalCatalog;
  }

  /**
   * One of them.
   *
   * @param ownNames for each of its signals that the asset has too, the asset's name for it
   */
  public record Sibling(Asset asset, SignalNames signals, Map<String, String> ownNames) {
    /** A signal that the asset lacks gets a name that no signal has. */
    public String ownName(String theirs) {
      return ownNames.getOrDefault(theirs, "\0" + theirs);
    }

    public Optional<String> theirName(String own) {
      return ownNames.entrySet().stream()
          .filter(pair -> pair.getValue().equals(own))
          .map(Map.Entry::getKey)
          .findFirst();
    }
  }

  /** Whether its siblings may be at other sites. */
  public boolean reachAcrossSites(Asset asset) {
    return Optional.ofNullable(asset.machineType())
        .flatMap(machineTypes::find)
        .filter(MachineType::acrossSites)
        .isPresent();
  }

  /** Those with a model, oldest first and its own site's before the others. */
  public List<Sibling> withModels(Asset asset, boolean ofItsSiteAlone, int most) {
    String type = asset.machineType();
    if (type == null) {
      return List.of();
    }
    List<Long> keys =
        db.select(
                """
                SELECT id FROM assets WHERE machine_type = ? AND id <> ? AND intended_version IS NOT NULL AND retired_at IS NULL AND (site = ? OR ?)
                ORDER BY CASE WHEN site = ? THEN 0 ELSE 1 END, id LIMIT ?
                """,
                type,
                asset.key(),
                asset.id().site(),
                !ofItsSiteAlone && reachAcrossSites(asset),
                asset.id().site(),
                most)
            .mapTo(Long.class)
            .list();
    return among(keys, asset).stream()
        .sorted(Comparator.comparingInt(sibling -> keys.indexOf(sibling.asset.key())))
        .toList();
  }

  /**
   * Of some assets, given by their keys. An asset is its own sibling. Where one of two has no type,
   * they are siblings if they are of one site and share most of their sensors' names.
   */
  public List<Sibling> among(List<Long> keys, Asset asset) {
    SignalNames own = signalCatalog.of(asset);
    boolean anySite = reachAcrossSites(asset);
    Map<Long, SignalNames> signals = signalCatalog.of(keys);
    List<Sibling> found = new ArrayList<>();
    for (Asset other : assets.withKeys(keys)) {
      SignalNames theirs = requireNonNull(signals.get(other.key()));
      boolean near = other.id().site().equals(asset.id().site());
      Typing ownType = asset.typing();
      Typing theirType = other.typing();
      if (ownType != null && theirType != null) {
        if (ownType.machineType().equals(theirType.machineType()) && (near || anySite)) {
          found.add(
              new Sibling(
                  other,
                  theirs,
                  shared(
                      own,
                      theirs,
                      name ->
                          theirType
                              .typeSignalOf(name, other.formerNames())
                              .map(signal -> ownType.tagOf(signal, asset.formerNames()))
                              .stream())));
        }
      } else if (near) {
        Sibling sibling =
            new Sibling(
                other, theirs, shared(own, theirs, name -> namesakesOf(name, other, asset)));
        Set<String> sensors = sensorsOf(other, theirs);
        long alike = sibling.ownNames.keySet().stream().filter(sensors::contains).count();
        if (other.key() == asset.key()
            || 2 * alike > Math.max(sensorsOf(asset, own).size(), sensors.size())) {
          found.add(sibling);
        }
      }
    }
    return found;
  }

  /** {@code candidates} gives the names that one of their signals may have here, best first. */
  private static Map<String, String> shared(
      SignalNames own, SignalNames theirs, Function<String, Stream<String>> candidates) {
    Set<String> names = Set.copyOf(own.all());
    Map<String, String> shared = new HashMap<>();
    for (String name : theirs.all()) {
      candidates
          .apply(name)
          .filter(names::contains)
          .findFirst()
          .ifPresent(ownName -> shared.put(name, ownName));
    }
    return shared;
  }

  /** A signal that has been renamed on one of the two is still the same. */
  private static Stream<String> namesakesOf(String name, Asset other, Asset asset) {
    return Stream.concat(
            Stream.of(name),
            other.formerNames().entrySet().stream()
                .filter(former -> former.getValue().equals(name))
                .map(Map.Entry::getKey))
        .map(any -> asset.formerNames().getOrDefault(any, any));
  }

  private static Set<String> sensorsOf(Asset asset, SignalNames signals) {
    return signals.all().stream()
        .filter(name -> !asset.definition().covariates().contains(name))
        .filter(name -> !asset.definition().ignore().contains(name))
        .collect(Collectors.toSet());
  }
}
