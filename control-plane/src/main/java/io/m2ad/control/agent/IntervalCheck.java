package io.m2ad.control.agent;

import com.fasterxml.jackson.databind.node.ObjectNode;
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

  /** Gives each asset that would get another interval than it has an entry under {@code assets}. */
  static void keepStored(ObjectNode whole, Function<String, Optional<Interval>> stored) {
    Fields fields = Fields.of(whole);
    Interval usual = fields.parsed("interval", Interval::parse).orElse(Interval.HOUR);
    Set<String> unlisted = assetsOf(whole);
    unlisted.removeAll(ServerSettings.intervals(fields).keySet());
    for (String asset : unlisted) {
      stored
          .apply(asset)
          .filter(has -> !has.length().equals(usual.length()))
          .ifPresent(
              has ->
                  whole
                      .withObjectProperty("assets")
                      .putObject(asset)
                      .put("interval", has.toString()));
    }
  }

  /** Those that its inputs name. */
  static Set<String> assetsOf(ObjectNode settings) {
    return new TreeSet<>(settings.path("inputs").findValuesAsText("asset"));
  }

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
      assets.addAll(assetsOf(whole.toJson()));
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
