package io.m2ad.training.inspection;

import static io.m2ad.core.io.Words.counted;

import io.m2ad.core.BadInputException;
import io.m2ad.core.detector.Covariate;
import io.m2ad.core.screening.Screening;
import io.m2ad.core.series.SignalColumn;
import io.m2ad.core.series.SignalColumns;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one signal's values are like.
 *
 * @param looksLike {@code sensor}, {@code covariate}, {@code counter}, {@code constant}, {@code
 *     text} or {@code empty}
 * @param coverage the share of all intervals that have a value
 * @param least null if it has no numbers, like the median and the greatest
 * @param stuck runs of one value, in a signal that otherwise varies
 * @param findings what a person should know or do, in sentences
 */
public record SignalQuality(
    String signal,
    String looksLike,
    int values,
    double coverage,
    long distinct,
    @Nullable Double least,
    @Nullable Double median,
    @Nullable Double greatest,
    Stretches gaps,
    Stretches stuck,
    int outliers,
    List<String> findings) {

  private static final String COVARIATE = "covariate";
  private static final Pattern SETS_CONDITIONS =
      Pattern.compile(
          "(?i)(.*[^a-z])?(set.?point|sp|load|ambient|outdoor|outside|throughput|availability|mode|recipe|demand|command|cmd)([^a-z].*)?");
  private static final int EXAMPLES = 3;

  static SignalQuality of(
      String signal, SignalColumns series, long intervals, AssetDefinition definition) {
    SignalColumn column = series.column(signal);
    Values numbers = new Values(column, series.times());
    List<String> words = column.words();
    int count = numbers.size() + words.size();
    long distinct = numbers.distinct + words.stream().distinct().count();
    List<String> findings = new ArrayList<>();
    String looksLike =
        count == 0 || words.size() > numbers.size()
            ? kindOfWords(words, distinct, findings)
            : kindOfNumbers(signal, numbers, definition, findings);
    boolean sensor = looksLike.equals("sensor");
    Stretches gaps = gapsOf(column, series);
    Stretches stuck = sensor ? numbers.stuck() : Stretches.NONE;
    List<Instant> outliers = sensor || looksLike.equals(COVARIATE) ? numbers.outliers() : List.of();
    if (count > 0 && gaps.count() > 0) {
      findings.add(
          "%s; the longest lacks %s from %s"
              .formatted(
                  counted(gaps.count(), "gap"),
                  counted(gaps.longest(), "row"),
                  gaps.longestFrom()));
    }
    if (gaps.count() >= 10 && 10 * gaps.count() > count) {
      findings.add(
          "its gaps are many and short, as if its readings were rarer than the rows, or came on their edges; an interval of %s would fill most"
              .formatted(
                  series.interval().times((gaps.rows() + gaps.count() - 1) / gaps.count() + 1)));
    }
    if (stuck.longestFrom() != null) {
      findings.add(
          "stuck in %s; the longest holds %s for %d rows from %s; check the sensor or, if the machine was off, give the asset an off rule"
              .formatted(
                  counted(stuck.count(), "run"),
                  plain(numbers.at(stuck.longestFrom())),
                  stuck.longest(),
                  stuck.longestFrom()));
    }
    if (!outliers.isEmpty()) {
      boolean alike =
          outliers.size() > 1 && outliers.stream().map(numbers::at).distinct().count() == 1;
      findings.add(
          "%s: %s%s"
              .formatted(
                  counted(outliers.size(), "outlier"),
                  outliers.stream()
                      .limit(EXAMPLES)
                      .map(time -> plain(numbers.at(time)) + " at " + time)
                      .collect(Collectors.joining(", ")),
                  alike
                      ? "; they are all alike, so this may be a code for a missing value, which the"
                          + " setting \"missing\" leaves out"
                      : ""));
    }
    boolean any = numbers.size() > 0;
    return new SignalQuality(
        signal,
        looksLike,
        count,
        intervals == 0 ? 0 : (double) count / intervals,
        distinct,
        any ? numbers.sorted[0] : null,
        any ? numbers.median() : null,
        any ? numbers.sorted[numbers.size() - 1] : null,
        gaps,
        stuck,
        outliers.size(),
        findings);
  }

  private static String kindOfWords(List<String> words, long distinct, List<String> findings) {
    if (words.isEmpty()) {
      findings.add("it has no value, and is left out");
      return "empty";
    }
    if (distinct > Covariate.MOST_CATEGORIES) {
      findings.add(
          "it is text with %d different values, such as %s, and is left out"
              .formatted(distinct, BadInputException.quote(words.get(0))));
      return "text";
    }
    return COVARIATE;
  }

  private static String kindOfNumbers(
      String signal, Values numbers, AssetDefinition definition, List<String> findings) {
    if (numbers.distinct == 1 && numbers.size() > 1) {
      findings.add(
          "it is constant at %s, so its usual noise is not known; if it is not connected, ignore it"
              .formatted(plain(numbers.sorted[0])));
      return "constant";
    }
    if (Screening.isCounter(numbers.inOrder())) {
      findings.add(
          "it only counts, but for any resets, which says little of the machine; its rate would say"
              + " more");
      return "counter";
    }
    if (definition.covariates().contains(signal)) {
      return COVARIATE;
    }
    String sign =
        numbers.hasFewValues()
            ? "it has only %d different values".formatted(numbers.distinct)
            : numbers.isHeld()
                ? "it moves in steps, like a set point"
                : SETS_CONDITIONS.matcher(signal).matches()
                    ? "its name suggests an operating condition"
                    : null;
    if (sign == null) {
      return "sensor";
    }
    findings.add(sign + "; it is scored as a sensor unless it is named among the covariates");
    return COVARIATE;
  }

  /** Those before its first value and after its last count too. */
  private static Stretches gapsOf(SignalColumn column, SignalColumns series) {
    Stretches gaps = Stretches.NONE;
    List<Instant> times = series.times();
    if (times.isEmpty()) {
      return gaps;
    }
    long length = series.interval().length().toSeconds();
    long expected = times.get(0).getEpochSecond();
    for (int row : column.rows()) {
      long time = times.get(row).getEpochSecond();
      if (time > expected) {
        gaps = gaps.and(Instant.ofEpochSecond(expected), (time - expected) / length);
      }
      expected = time + length;
    }
    long end = times.get(times.size() - 1).getEpochSecond() + length;
    return gaps.and(Instant.ofEpochSecond(expected), (end - expected) / length);
  }

  private static String plain(double value) {
    return Double.toString(value).replaceFirst("\\.0$", "");
  }
}
