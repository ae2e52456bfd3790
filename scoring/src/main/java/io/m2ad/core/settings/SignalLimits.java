package io.m2ad.core.settings;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.io.Words;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plant's own limits for a signal, in the signal's unit. Each is null if there is none. */
public record SignalLimits(
    @Nullable Double warningAbove,
    @Nullable Double tripAbove,
    @Nullable Double warningBelow,
    @Nullable Double tripBelow) {
  public static final SignalLimits NONE = new SignalLimits(null, null, null, null);

  private static final List<String> LOWEST_FIRST =
      List.of("tripBelow", "warningBelow", "warningAbove", "tripAbove");

  /** Refuses limits that are out of order. */
  public static SignalLimits from(Fields fields) {
    fields.only("warningAbove", "tripAbove", "warningBelow", "tripBelow");
    List<String> given =
        LOWEST_FIRST.stream().filter(name -> limit(fields, name).isPresent()).toList();
    for (int i = 1; i < given.size(); i++) {
      String lower = given.get(i - 1);
      String upper = given.get(i);
      double low = limit(fields, lower).orElseThrow();
      double high = limit(fields, upper).orElseThrow();
      if (high < low || (high == low && lower.endsWith("Below") && upper.endsWith("Above"))) {
        throw fields.error(
            upper,
            "%s is not above %s, which is %s; from low to high, the limits are %s"
                .formatted(
                    Words.typed(high), lower, Words.typed(low), String.join(", ", LOWEST_FIRST)));
      }
    }
    return new SignalLimits(
        limit(fields, "warningAbove").orElse(null),
        limit(fields, "tripAbove").orElse(null),
        limit(fields, "warningBelow").orElse(null),
        limit(fields, "tripBelow").orElse(null));
  }

  private static Optional<Double> limit(Fields fields, String name) {
    return fields.number(name, -Double.MAX_VALUE, Double.MAX_VALUE);
  }

  /** Those that are set. */
  /** Whether a reading is at or past any of them. */
  public boolean areReachedBy(double value) {
    return Stream.of(warningAbove, tripAbove).anyMatch(limit -> limit != null && value >= limit)
        || Stream.of(warningBelow, tripBelow).anyMatch(limit -> limit != null && value <= limit);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("warningAbove", warningAbove)
            .put("tripAbove", tripAbove)
            .put("warningBelow", warningBelow)
            .put("tripBelow", tripBelow);
    json.removeNulls();
    return json;
  }
}
