package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.SimilarFault;
import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The time to limit and the similar faults in plain words, for messages and for the console. */
public final class OutlookWords {
  private static final int FAULTS_IN_A_MESSAGE = 3;
  private static final int LONGEST_NOTE = 200;

  private OutlookWords() {}

  /** Such as "Gearbox bearing reaches its trip limit of 95 °C". */
  public static String reaching(TimeToLimit limit, Appraisal appraisal) {
    Appraisal.Label label = appraisal.label(limit.signal());
    return "%s reaches its %s limit of %s"
        .formatted(
            label.name(),
            limit.limit().startsWith("trip") ? "trip" : "warning",
            (Words.typed(limit.value()) + " " + Objects.requireNonNullElse(label.unit(), ""))
                .strip());
  }

  /** Such as "4 to 9 days". It is rounded outwards. */
  public static String range(TimeToLimit limit) {
    Duration least = Duration.between(limit.asOf(), limit.earliest());
    Duration most = Duration.between(limit.asOf(), limit.latest());
    ChronoUnit unit = unitOf(most);
    long from = least.dividedBy(unit.getDuration());
    long to = most.minusSeconds(1).dividedBy(unit.getDuration()) + 1;
    return (from == to ? "about " : from == 0 ? "up to " : from + " to ") + counted(to, unit);
  }

  /** Such as "3 days". */
  public static String roughly(Duration time) {
    ChronoUnit unit = unitOf(time);
    long count = Math.round((double) time.toSeconds() / unit.getDuration().toSeconds());
    return count == 0 ? "no time" : counted(count, unit);
  }

  static List<String> lines(Appraisal appraisal) {
    List<String> lines = new ArrayList<>();
    TimeToLimit limit = appraisal.timeToLimit();
    if (limit != null) {
      lines.add(
          "If the trend goes on, %s in %s: between %s and %s."
              .formatted(
                  reaching(limit, appraisal), range(limit), limit.earliest(), limit.latest()));
    }
    List<SimilarFault> similar = appraisal.similar();
    if (similar != null) {
      similar.stream().limit(FAULTS_IN_A_MESSAGE).map(OutlookWords::sentence).forEach(lines::add);
      if (similar.isEmpty()) {
        lines.add("Not seen before: no confirmed fault is similar.");
      }
    }
    return lines;
  }

  private static String sentence(SimilarFault fault) {
    return Stream.of(
            "Seen before on %s from %s (%s similar)."
                .formatted(fault.asset(), fault.start(), Words.percent(fault.similarity())),
            fault.component() == null ? null : note("Component", fault.component()),
            fault.cause() == null ? null : note("Cause", fault.cause()),
            fault.action() == null ? null : note("Done", fault.action()),
            fault.timeLeft() == null
                ? null
                : "At this stage it had %s left.".formatted(roughly(fault.timeLeft())))
        .filter(Objects::nonNull)
        .collect(Collectors.joining(" "));
  }

  private static String note(String label, String text) {
    String brief =
        text.codePointCount(0, text.length()) > LONGEST_NOTE
            ? text.substring(0, text.offsetByCodePoints(0, LONGEST_NOTE)) + "..."
            : text;
    return label + ": " + brief + (brief.matches("(?s).*[.!?]") ? "" : ".");
  }

  private static ChronoUnit unitOf(Duration time) {
    return time.toDays() >= 3
        ? ChronoUnit.DAYS
        : time.toHours() >= 3
            ? ChronoUnit.HOURS
            : time.toMinutes() >= 3 ? ChronoUnit.MINUTES : ChronoUnit.SECONDS;
  }

  private static String counted(long count, ChronoUnit unit) {
    return Words.counted(count, unit.toString().toLowerCase(Locale.ROOT).replaceFirst("s$", ""));
  }
}
