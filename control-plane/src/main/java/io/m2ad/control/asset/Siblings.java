package io.m2ad.control.asset;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the machines that are like an asset: those of its site that share most of its sensors. */
@Singleton
public final class Siblings {
  private final Assets assets;
  private final SignalCatalog signalCatalog;

  /**
   * @param ownNames for each of its sensors that the asset has too, the asset's name for it
   */
  public record Sibling(Asset asset, SignalNames signals, Map<String, String> ownNames) {}

  public Siblings(Assets assets, SignalCatalog signalCatalog) {
    this.assets = assets;
    this.signalCatalog = signalCatalog;
  }

  /** Of some assets, given by their keys. An asset is its own sibling. */
  public List<Sibling> among(List<Long> keys, Asset asset) {
    Set<String> own = sensorsOf(asset, signalCatalog.of(asset));
    Map<Long, SignalNames> signals = signalCatalog.of(keys);
    return assets.withKeys(keys).stream()
        .filter(other -> other.id().site().equals(asset.id().site()))
        .<Sibling>mapMulti(
            (other, found) -> {
              SignalNames names = requireNonNull(signals.get(other.key()));
              Set<String> theirs = sensorsOf(other, names);
              Map<String, String> shared = shared(asset, own, other, theirs);
              if (other.key() == asset.key()
                  || 2 * shared.size() > Math.max(own.size(), theirs.size())) {
                found.accept(new Sibling(other, names, shared));
              }
            })
        .toList();
  }

  /** A sensor that has been renamed on one of the two is still the same. */
  private static Map<String, String> shared(
      Asset asset, Set<String> own, Asset other, Set<String> theirs) {
    Map<String, String> shared = new HashMap<>();
    other
        .formerNames()
        .forEach(
            (former, name) -> shared.put(name, asset.formerNames().getOrDefault(former, former)));
    shared.values().retainAll(own);
    for (String name : theirs) {
      String ownName = own.contains(name) ? name : asset.formerNames().get(name);
      if (ownName != null && own.contains(ownName)) {
        shared.put(name, ownName);
      }
    }
    shared.keySet().retainAll(theirs);
    return shared;
  }

  private static Set<String> sensorsOf(Asset asset, SignalNames signals) {
    return signals.all().stream()
        .filter(name -> !asset.definition().covariates().contains(name))
        .filter(name -> !asset.definition().ignore().contains(name))
        .collect(Collectors.toSet());
  }
}
