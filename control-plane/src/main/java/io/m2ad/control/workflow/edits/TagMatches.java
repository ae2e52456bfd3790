package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.Asset;
import io.m2ad.core.table.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the signals that a tag list means by a tag. */
final class TagMatches {
  /** One asset's signal. */
  record Match(Asset asset, String signal) {}

  /** By {@link Cells#key} of the tag, and then by the asset's key. */
  private final Map<String, Map<Long, List<Match>>> byTag = new HashMap<>();

  /** Its stored signals and those that its definition names, each also by its former names. */
  void add(Asset asset, Collection<String> stored) {
    Stream.concat(stored.stream(), asset.definition().named().stream())
        .distinct()
        .forEach(signal -> add(asset, signal, signal));
    asset.formerNames().forEach((former, signal) -> add(asset, former, signal));
  }

  private void add(Asset asset, String name, String signal) {
    byTag
        .computeIfAbsent(Cells.key(name), any -> new HashMap<>())
        .computeIfAbsent(asset.key(), any -> new ArrayList<>())
        .add(new Match(asset, signal));
  }

  /** In each asset that has it. */
  List<Match> everywhere(String tag) {
    return byTag.getOrDefault(Cells.key(tag), Map.of()).values().stream()
        .flatMap(alike -> best(alike, tag).stream())
        .toList();
  }

  Optional<Match> in(Asset asset, String tag) {
    return best(
        byTag.getOrDefault(Cells.key(tag), Map.of()).getOrDefault(asset.key(), List.of()), tag);
  }

  /** Letter case counts only where an asset has names that differ by nothing else. */
  private static Optional<Match> best(List<Match> alike, String tag) {
    return alike.stream()
        .filter(
            match ->
                match.signal.equals(tag)
                    || alike.stream().map(Match::signal).distinct().count() == 1)
        .findFirst();
  }
}
