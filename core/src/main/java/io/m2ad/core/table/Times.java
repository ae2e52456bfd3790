package io.m2ad.core.table;

import io.m2ad.core.BadInputException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table's times, in the order of its lines. */
final class Times {
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:[Tt ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)"
              + " ?([Zz]|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?");
  private static final Pattern EPOCH_SECONDS = Pattern.compile("\\d{9,10}(\\.\\d+)?");
  private static final Pattern EPOCH_MILLIS = Pattern.compile("\\d{13}");

  private final ZoneId zone;
  private @Nullable Instant previous;
  private Duration step = Duration.ZERO;

  Times(ZoneId zone) {
    this.zone = zone;
  }

  Instant parse(String cell) {
    try {
      Instant time = read(cell);
      if (previous != null && !previous.equals(time)) {
        step = Duration.between(previous, time);
      }
      previous = time;
      return time;
    } catch (DateTimeException e) {
      throw new BadInputException(
          BadInputException.quote(cell)
              + " is not a time; write it as 2026-03-01T10:00:00Z, 2026-03-01 10:00 or seconds"
              + " since 1970",
          e);
    }
  }

  private Instant read(String cell) {
    if (EPOCH_MILLIS.matcher(cell).matches()) {
      return Instant.ofEpochMilli(Long.parseLong(cell));
    }
    if (EPOCH_SECONDS.matcher(cell).matches()) {
      return Instant.ofEpochMilli(Math.round(Double.parseDouble(cell) * 1000));
    }
    Matcher iso = ISO.matcher(cell);
    if (!iso.matches()) {
      throw new DateTimeException("unknown form");
    }
    LocalDateTime local =
        LocalDateTime.parse(iso.group(1) + "T" + Objects.requireNonNullElse(iso.group(2), "00:00"));
    String offset = iso.group(3);
    if (offset != null) {
      return local.toInstant(
          Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset));
    }
    Instant first = local.atZone(zone).toInstant();
    Instant second = local.atZone(zone).withLaterOffsetAtOverlap().toInstant();
    if (previous == null || first.equals(second)) {
      return first;
    }
    // In the hour that autumn repeats, the pass is the one that goes on as the file has been going.
    Instant expected = previous.plus(step);
    return Duration.between(expected, second)
                .abs()
                .compareTo(Duration.between(expected, first).abs())
            < 0
        ? second
        : first;
  }
}
