package io.m2ad.control.agent;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.ServerSettings;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Refuses a configuration that gives an asset another interval than its stored rows have. The agent
 * cannot know that, and each row that it then made would be refused.
 */
final class IntervalCheck {
  private IntervalCheck() {}

  /**
   * @param whole the gateway's file with the new settings
   * @param fileIsKnown if not, only the intervals that {@code whole} states are judged
   */
  static void check(
      Fields whole, boolean fileIsKnown, Function<String, Optional<Interval>> stored) {
    Map<String, Interval> own = ServerSettings.intervals(whole);
    Interval usual =
        whole.parsed("interval", Interval::parse).orElse(fileIsKnown ? Interval.HOUR : null);
    Set<String> assets = new TreeSet<>(own.keySet());
    if (fileIsKnown || whole.names().contains("assets")) {
      whole
          .toJson()
          .path("inputs")
          .findValues("asset")
          .forEach(asset -> assets.add(asset.asText()));
    }
    for (String asset : assets) {
      Interval given = own.getOrDefault(asset, usual);
      Interval has = stored.apply(asset).orElse(null);
      if (given != null && has != null && !given.length().equals(has.length())) {
        throw BadInputException.ofField(
            own.containsKey(asset) ? "assets.%s.interval".formatted(asset) : "interval",
            "%s has one row every %s, and this gives it one every %s; add \"assets: {%s: {interval: %s}}\", or first change the asset's interval"
                .formatted(
                    asset, Words.length(has.length()), Words.length(given.length()), asset, has));
      }
    }
  }
}
