package io.m2ad.core.settings;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What people know of a signal. It changes no score and no model.
 *
 * @param displayName what they call it, such as "Gearbox bearing"
 * @param unit that of its stored values; nothing is converted
 * @param component the part of the machine that it measures
 * @param limits {@link SignalLimits#NONE} if it has none
 */
public record SignalDescription(
    @Nullable String displayName,
    @Nullable String unit,
    @Nullable String component,
    SignalLimits limits) {
  public static final SignalDescription NONE =
      new SignalDescription(null, null, null, SignalLimits.NONE);

  static final List<String> FIELDS = List.of("displayName", "unit", "component", "limits");

  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_UNIT = 32;

  /** Reads its fields from among a signal's others. Blank text counts as none. */
  public static SignalDescription from(Fields signal) {
    return new SignalDescription(
        line(signal, "displayName", LONGEST_NAME),
        line(signal, "unit", LONGEST_UNIT),
        line(signal, "component", LONGEST_NAME),
        SignalLimits.from(signal.object("limits")));
  }

  /** The fields that are set. */
  public ObjectNode toJson() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("displayName", displayName)
            .put("unit", unit)
            .put("component", component);
    json.removeNulls();
    return limits.equals(SignalLimits.NONE) ? json : json.set("limits", limits.toJson());
  }

  static @Nullable String line(Fields signal, String field, int longest) {
    String text = signal.text(field).orElse("").replaceAll("[\\p{Cc}\\p{Z}]+", " ").strip();
    if (text.length() > longest) {
      throw signal.error(
          field,
          "%s has %d characters, and may have %d"
              .formatted(BadInputException.quote(text), text.length(), longest));
    }
    return text.isEmpty() ? null : text;
  }
}
