package io.m2ad.edge.input.historian;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TimeReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneOffsetTransition;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes the ends of a span, and reads an answer's times. A row is read many times and in any
 * order, so its time depends on no other row: the hour that autumn repeats is always the earlier.
 */
public final class Times {
  private static final DateTimeFormatter TEXT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}(\\.\\d{1,20})?");

  private final TimeFormat format;
  private final ZoneId zone;
  private final TimeReader inUtc;

  /** Text that gives the same time in two zones names its own. */
  private final TimeReader elsewhere;

  /** The rows of several tags mostly share one time. */
  private @Nullable String lastText;

  private long lastTime;

  Times(TimeFormat format, ReadOptions options) {
    this.format = format;
    this.zone = Objects.requireNonNullElse(options.zone(), ZoneOffset.UTC);
    this.inUtc = readerIn("UTC", options);
    this.elsewhere = readerIn("+01:00", options);
  }

  private static TimeReader readerIn(String zone, ReadOptions options) {
    return new TimeReader(
        ReadOptions.from(Fields.of(options.settings().put("zone", zone)), options.voice()));
  }

  public TimeFormat format() {
    return format;
  }

  /** With the offset that the input's zone has then. */
  public OffsetDateTime zoned(long time) {
    return OffsetDateTime.ofInstant(Instant.ofEpochMilli(time), zone);
  }

  public long number(long time) {
    return time / Span.SECOND * format.perSecond;
  }

  public String text(long time) {
    return switch (format) {
      case TIMESTAMP -> Instant.ofEpochMilli(time).toString();
      case TEXT -> TEXT.format(zoned(time));
      default -> Long.toString(number(time));
    };
  }

  /**
   * What to ask for, to be sure of all of a span. It starts a second early, for a query that leaves
   * out its start and for times that are rounded. No end lies in an hour's second pass, which local
   * times cannot name.
   */
  Span covering(Span span) {
    long from = span.from() - Span.SECOND;
    ZoneOffsetTransition atStart = repeating(from);
    ZoneOffsetTransition atEnd = repeating(span.to());
    return new Span(
        atStart == null ? from : atStart.getInstant().toEpochMilli() - Span.SECOND,
        atEnd == null ? span.to() : atEnd.getInstant().minus(atEnd.getDuration()).toEpochMilli());
  }

  private @Nullable ZoneOffsetTransition repeating(long time) {
    ZoneOffsetTransition change = zone.getRules().getTransition(zoned(time).toLocalDateTime());
    return change != null && time >= change.getInstant().toEpochMilli() ? change : null;
  }

  /** From an instant, a local time, a number or text. Throws {@link BadInputException}. */
  long millisOf(@Nullable Object cell) {
    if (cell == null) {
      throw new BadInputException("it is empty");
    }
    if (cell instanceof Instant instant) {
      return instant.toEpochMilli();
    }
    if (cell instanceof LocalDateTime local) {
      return place(local);
    }
    String text = Row.textOf(cell);
    if (!text.equals(lastText)) {
      lastTime = parse(text);
      lastText = text;
    }
    return lastTime;
  }

  private long parse(String text) {
    if (format.isNumber() && NUMBER.matcher(text).matches()) {
      BigDecimal millis =
          new BigDecimal(text)
              .movePointRight(3)
              .divide(BigDecimal.valueOf(format.perSecond), 0, RoundingMode.FLOOR);
      if (millis.precision() > 14) {
        throw new BadInputException(
            "%s is too large for %s since 1970".formatted(quote(text), Fields.spelling(format)));
      }
      return millis.longValue();
    }
    long time = inUtc.millisOf(text);
    return zone.equals(ZoneOffset.UTC) || time == elsewhere.millisOf(text)
        ? time
        : place(LocalDateTime.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.UTC));
  }

  /** A time that spring skips is the moment of the change, so that times keep their order. */
  private long place(LocalDateTime local) {
    ZoneOffsetTransition change = zone.getRules().getTransition(local);
    return (change != null && change.isGap() ? change.getInstant() : local.atZone(zone).toInstant())
        .toEpochMilli();
  }
}
