package io.m2ad.lifecycle.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells a change that a machine's siblings have too, as in a heat wave, from one of its own. */
public final class SiblingCheck {
  /** With fewer, two like faults could pass for the weather. */
  private static final int LEAST_SIBLINGS = 2;

  /** The share of the running siblings that must have the change. */
  private static final double MOST = 2.0 / 3;

  /** A sibling has it if it is off by this share as much, and in the same direction. */
  private static final double AS_MUCH = 0.4;

  /** The same once it is shared, so that noise does not turn the answer back and forth. */
  private static final double STILL_AS_MUCH = 0.25;

  /** In normal bands. Besides the first sensor, each that is so far off must be shared too. */
  private static final double CLEARLY_OFF = 2;

  private SiblingCheck() {}

  /**
   * A change that they have too.
   *
   * @param signals those that are off, the first sensor first
   * @param siblings how many have the change in that first sensor
   * @param compared how many ran, and read it
   */
  public record Shared(List<String> signals, int siblings, int compared) {}

  /**
   * Empty if any sensor that is off is so on this machine alone.
   *
   * @param own a flagged row
   * @param siblings a row of each at about that time, under this machine's names for the sensors
   */
  public static Optional<Shared> of(
      Observation own, List<Observation> siblings, boolean wasShared) {
    List<Map.Entry<String, Observation.Reading>> byShare =
        own.sensors().entrySet().stream()
            .sorted(
                Comparator.comparingDouble(
                        (Map.Entry<String, Observation.Reading> sensor) ->
                            -sensor.getValue().share())
                    .thenComparing(Map.Entry::getKey))
            .toList();
    List<String> off = new ArrayList<>();
    Shared first = null;
    for (Map.Entry<String, Observation.Reading> sensor : byShare) {
      Observation.Reading reading = sensor.getValue();
      if (off.isEmpty()
          || (reading.band() > 0 && Math.abs(reading.error()) > CLEARLY_OFF * reading.band())) {
        List<Double> shares =
            siblings.stream()
                .flatMap(sibling -> Stream.ofNullable(sibling.sensors().get(sensor.getKey())))
                .map(theirs -> theirs.error() / reading.error())
                .filter(Double::isFinite)
                .toList();
        int alike =
            (int)
                shares.stream()
                    .filter(share -> share >= (wasShared ? STILL_AS_MUCH : AS_MUCH))
                    .count();
        if (alike < Math.max(LEAST_SIBLINGS, MOST * shares.size())) {
          return Optional.empty();
        }
        off.add(sensor.getKey());
        first = first != null ? first : new Shared(off, alike, shares.size());
      }
    }
    return first == null
        ? Optional.empty()
        : Optional.of(new Shared(List.copyOf(off), first.siblings, first.compared));
  }
}
