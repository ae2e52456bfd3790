package io.m2ad.cli;

import io.m2ad.protocol.Alert;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the commands word numbers, lists and alerts for people. */
final class Words {
  private static final int MOST_LISTED = 20;

  private Words() {}

  /** Four significant digits, without an exponent unless the number is extreme. */
  static String number(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 10 ? rounded.toPlainString() : rounded.toString();
  }

  /** Every digit that it takes to read the same number back. */
  static String exact(double value) {
    String text = Double.toString(value);
    BigDecimal decimal = new BigDecimal(text).stripTrailingZeros();
    return text.contains("E") && Math.abs(decimal.scale()) < 20 ? decimal.toPlainString() : text;
  }

  static String list(List<String> names) {
    String listed = String.join(", ", names.subList(0, Math.min(MOST_LISTED, names.size())));
    return names.size() <= MOST_LISTED
        ? listed
        : listed + " and " + (names.size() - MOST_LISTED) + " more";
  }

  /** One line that starts with {@code alert}; {@code what} says whose it is, and when. */
  static String alert(String what, double score, double threshold, Stream<Alert.Sensor> sensors) {
    return "alert %s, score %s over threshold %s: %s"
        .formatted(
            what,
            number(score),
            number(threshold),
            sensors
                .map(
                    sensor ->
                        String.format(
                            Locale.ROOT,
                            "%s %.0f%% (%s, expected %s)",
                            sensor.signal(),
                            100 * sensor.share(),
                            number(sensor.observed()),
                            number(sensor.expected())))
                .collect(Collectors.joining("; ")));
  }
}
