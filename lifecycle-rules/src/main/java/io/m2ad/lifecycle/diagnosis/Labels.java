package io.m2ad.lifecycle.diagnosis;

import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What people call an asset's signals, and their units.
 *
 * @param agentUnits by signal; the definition's unit comes first
 */
public record Labels(AssetDefinition definition, Map<String, String> agentUnits) {
  public static final Labels NONE = new Labels(AssetDefinition.DEFAULT, Map.of());

  /** A difference of two finite numbers may be none, and rounding must not make it so. */
  private static final double LARGEST = 1e308;

  public String name(String signal) {
    return Objects.requireNonNullElse(
        definition.signal(signal).description().displayName(), signal);
  }

  /** What a person has called an operating mode; null if nobody has. */
  public @Nullable String modeName(@Nullable String mode) {
    return mode == null ? null : definition.modes().names().get(mode);
  }

  public @Nullable String unit(String signal) {
    String own = definition.signal(signal).description().unit();
    return own != null ? own : agentUnits.get(signal);
  }

  /** Of all signals that have one. */
  public Map<String, String> units() {
    Map<String, String> units = new HashMap<>(agentUnits);
    definition
        .signals()
        .keySet()
        .forEach(signal -> units.compute(signal, (name, theirs) -> unit(name)));
    return units;
  }

  /** A reading, such as "66.25 °C". */
  public String value(String signal, double value) {
    return value(signal, value, value);
  }

  /** The same, with enough digits to tell it from another. */
  public String value(String signal, double value, double other) {
    return Words.number(value, other) + (unit(signal) == null ? "" : " " + unit(signal));
  }

  /** The size of a difference, which has fewer digits that mean anything, such as "7.2 °C". */
  public String distance(String signal, double difference) {
    double size = Math.min(LARGEST, Math.abs(difference));
    return value(
        signal, BigDecimal.valueOf(size).round(new MathContext(size < 100 ? 2 : 3)).doubleValue());
  }
}
