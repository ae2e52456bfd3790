package io.m2ad.control.asset;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * An asset's machine type, and what it calls that type's signals.
 *
 * @param tags the asset's name for each signal of the type that has another name there
 */
public record Typing(String machineType, SortedMap<String, String> tags) {
  /** Also where a signal has been renamed since. */
  public String tagOf(String typeSignal, Map<String, String> formerNames) {
    String tag = tags.getOrDefault(typeSignal, typeSignal);
    return formerNames.getOrDefault(tag, tag);
  }

  /** The other way. Empty for a tag that only happens to have the name of a mapped signal. */
  public Optional<String> typeSignalOf(String tag, Map<String, String> formerNames) {
    return Stream.of(tags.keySet(), new TreeSet<>(formerNames.keySet()), Set.of(tag))
        .flatMap(Set::stream)
        .filter(signal -> tagOf(signal, formerNames).equals(tag))
        .findFirst();
  }
}
