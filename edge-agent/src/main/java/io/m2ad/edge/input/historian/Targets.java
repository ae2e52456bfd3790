package io.m2ad.edge.input.historian;

import io.m2ad.core.BadInputException;
import io.m2ad.core.table.Cells;
import io.m2ad.edge.input.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The signals that a running input has met. Each keeps one instance, as the agent needs. */
final class Targets {
  private static final int MOST_SPELLINGS = 4 * Target.MOST_FOUND;

  private final Signals signals;
  private final Map<List<String>, Optional<Target>> bySpelling = new HashMap<>();
  private final Map<List<String>, Target> met = new HashMap<>();

  Targets(Signals signals) {
    this.signals = signals;
  }

  /** As {@link Signals#of}. A read that was given up may still call it. */
  synchronized Optional<Target> of(String machine, String name) {
    List<String> spelling = List.of(machine, name);
    Optional<Target> target = bySpelling.get(spelling);
    if (target == null) {
      target =
          signals.of(machine, name).map(found -> keep(List.of(machine, Cells.key(name)), found));
      if (bySpelling.size() < MOST_SPELLINGS) {
        bySpelling.put(spelling, target);
      }
    }
    return target;
  }

  private Target keep(List<String> key, Target found) {
    if (!met.containsKey(key)
        && met.size() >= Math.max(Target.MOST_FOUND, signals.listed().size())) {
      throw new BadInputException("there are over %d signals".formatted(Target.MOST_FOUND));
    }
    return met.computeIfAbsent(key, any -> found);
  }
}
