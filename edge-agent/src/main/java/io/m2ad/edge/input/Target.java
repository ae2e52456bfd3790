package io.m2ad.edge.input;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.RowsMessage;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The signal that an input's values go to. An input uses one instance for all of them.
 *
 * @param unit of the scaled value; empty for none
 * @param missing raw values that mean that there is no reading
 */
public record Target(
    String asset,
    String signal,
    double scale,
    double offset,
    String unit,
    Set<Summary> summaries,
    List<Double> missing) {
  /** The most signals that an input may find by itself. */
  public static final int MOST_FOUND = 5000;

  private static final List<String> FIELDS =
      List.of("signal", "asset", "scale", "offset", "unit", "summaries", "missing");
  private static final int LONGEST_NAME = RowsMessage.LONGEST_TEXT - "-mean".length();

  /** For a signal that the settings say nothing of. */
  public static Target plain(String asset, String signal) {
    return new Target(asset, checked(signal), 1, 0, "", Set.of(Summary.MEDIAN), List.of());
  }

  /**
   * Reads one of an input's signals.
   *
   * @param usualName for a signal that is given none; null if it needs one
   * @param others the fields that say where its values are
   */
  public static Target from(
      Fields signal, Fields input, @Nullable String usualName, String... others) {
    signal.only(Stream.concat(Stream.of(others), FIELDS.stream()).toArray(String[]::new));
    List<Summary> summaries = signal.list("summaries", Target::summary);
    double scale = signal.number("scale", -1e15, 1e15).orElse(1.0);
    if (scale == 0) {
      throw signal.error("scale", "0 would make every reading the same");
    }
    return new Target(
        assetOf(signal)
            .or(() -> assetOf(input))
            .orElseThrow(() -> signal.error("asset", "name it here, or for the whole input")),
        signal
            .parsed("signal", Target::checked)
            .or(() -> Optional.ofNullable(usualName).map(Target::checked))
            .orElseThrow(() -> signal.missing("signal")),
        scale,
        signal.number("offset", -1e15, 1e15).orElse(0.0),
        signal.text("unit").orElse(""),
        summaries.isEmpty()
            ? Set.of(Summary.MEDIAN)
            : Collections.unmodifiableSet(EnumSet.copyOf(summaries)),
        signal.numbers("missing"));
  }

  public static Optional<String> assetOf(Fields fields) {
    return fields.parsed("asset", name -> AssetId.checked("asset", name));
  }

  /** Not finite if there is no reading. */
  public double scaled(double raw) {
    // Adding 0 turns a negative zero into the one that a row can carry.
    return !missing.isEmpty() && missing.contains(raw) ? Double.NaN : raw * scale + offset + 0.0;
  }

  private static Summary summary(String word) {
    return Stream.of(Summary.values())
        .filter(each -> Fields.spelling(each).equals(word))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    BadInputException.quote(word) + " is not one of median, mean, min, max, rms"));
  }

  private static String checked(String name) {
    if (name.isBlank()
        || name.length() > LONGEST_NAME
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException(
          "%s is not a signal's name of 1 to %d printable characters"
              .formatted(BadInputException.quote(name), LONGEST_NAME));
    }
    return name.strip();
  }
}
