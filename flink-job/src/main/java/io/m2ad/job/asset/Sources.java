package io.m2ad.job.asset;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.protocol.AssetConfig;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** How far each of an asset's sources has come, and so how long a row must wait for them. */
final class Sources {
  private static final int MOST_REMEMBERED = 64;

  /** After a source is first heard, a row with holes gives unknown others this long to appear. */
  private static final Duration INTRODUCTION = Duration.ofSeconds(10);

  /**
   * One source's progress.
   *
   * @param advancedAt when it last sent a newer row; copies of old rows are no sign of life
   * @param idle timed out, and not waited for until it advances
   */
  private record Source(Instant reached, Instant advancedAt, boolean idle) {}

  private static final Source UNHEARD = new Source(Instant.MIN, Instant.EPOCH, false);

  private final Map<String, Source> known = new TreeMap<>();
  private Instant lastNewcomerAt = Instant.EPOCH;

  void heard(String name, Instant rowTime, Instant now) {
    Source before = known.get(name);
    if (before == null) {
      if (known.size() >= MOST_REMEMBERED) {
        known.remove(
            Collections.min(
                    known.entrySet(), Comparator.comparing(entry -> entry.getValue().advancedAt))
                .getKey());
      }
      lastNewcomerAt = now;
    }
    if (before == null || rowTime.isAfter(before.reached)) {
      known.put(name, new Source(rowTime, now, false));
    }
  }

  /**
   * Until when the interval at {@code start} must wait; empty if it may go now. Sources that have
   * been silent for the timeout are marked as idle on the way.
   *
   * @param waitingSince silence before this time does not count
   */
  Optional<Instant> holdUntil(
      Instant start, AssetConfig config, Instant waitingSince, Instant now) {
    List<Instant> deadlines = new ArrayList<>();
    for (String name :
        config.sources().isEmpty() ? List.copyOf(known.keySet()) : config.sources()) {
      Source source = known.getOrDefault(name, UNHEARD);
      if (!source.idle && source.reached.isBefore(start)) {
        Instant deadline =
            Collections.max(List.of(source.advancedAt, waitingSince)).plus(config.sourceTimeout());
        if (deadline.isAfter(now)) {
          deadlines.add(deadline);
        } else {
          known.put(name, new Source(source.reached, source.advancedAt, true));
        }
      }
    }
    Instant introduced =
        lastNewcomerAt.plus(Collections.min(List.of(INTRODUCTION, config.sourceTimeout())));
    if (config.sources().isEmpty() && introduced.isAfter(now)) {
      deadlines.add(introduced);
    }
    return deadlines.stream().max(Comparator.naturalOrder());
  }

  void write(BinaryWriter out) {
    out.putInstant(lastNewcomerAt)
        .putList(
            known.entrySet(),
            (entry, o) ->
                o.putString(entry.getKey())
                    .putInstant(entry.getValue().reached)
                    .putInstant(entry.getValue().advancedAt)
                    .putBoolean(entry.getValue().idle));
  }

  static Sources read(BinaryReader in) {
    Sources sources = new Sources();
    sources.lastNewcomerAt = in.getInstant();
    for (int left = in.getInt(); left > 0; left--) {
      sources.known.put(
          in.getString(), new Source(in.getInstant(), in.getInstant(), in.getBoolean()));
    }
    return sources;
  }
}
