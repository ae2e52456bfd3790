package io.m2ad.control.platform.archive;

import static io.m2ad.core.BadInputException.quote;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.TypedColumn;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stored column, and how an archive shows it.
 *
 * @param name in the archive
 * @param stored in the database
 * @param imported false if it is only there for people, and is worked out from the others
 * @param check refuses a text that could not be read again
 */
public record ArchiveColumn(
    String name,
    String stored,
    Kind kind,
    boolean required,
    boolean imported,
    Consumer<String> check) {
  private static final TimeRange YEARS =
      new TimeRange(Instant.parse("0000-01-01T00:00:00Z"), Instant.parse("+10000-01-02T00:00:00Z"));

  /** How it is stored. A row's time is in seconds, and a moment of our own in milliseconds. */
  public enum Kind {
    TEXT(TypedColumn.Type.TEXT),
    INTEGER(TypedColumn.Type.WHOLE),
    LONG(TypedColumn.Type.WHOLE),
    NUMBER(TypedColumn.Type.NUMBER),
    FLAG(TypedColumn.Type.FLAG),
    ROW_TIME(TypedColumn.Type.TIME),
    MOMENT(TypedColumn.Type.TIME);

    private final TypedColumn.Type type;

    Kind(TypedColumn.Type type) {
      this.type = type;
    }
  }

  private static ArchiveColumn of(String name, Kind kind) {
    return new ArchiveColumn(name, name, kind, true, true, any -> {});
  }

  public static ArchiveColumn text(String name) {
    return of(name, Kind.TEXT);
  }

  public static ArchiveColumn text(String name, Consumer<String> check) {
    return new ArchiveColumn(name, name, Kind.TEXT, true, true, check);
  }

  public static ArchiveColumn oneOf(String name, String... words) {
    return text(
        name,
        word -> {
          if (!List.of(words).contains(word)) {
            throw new BadInputException(
                "%s is not one of %s".formatted(quote(word), String.join(", ", words)));
          }
        });
  }

  public static ArchiveColumn oneOf(String name, Enum<?>[] constants) {
    return oneOf(name, Stream.of(constants).map(Fields::spelling).toArray(String[]::new));
  }

  /** A name that may stand in a topic and in a path; {@code kind} is of what, such as "asset". */
  public static ArchiveColumn nameOf(String name, String kind) {
    return text(
        name,
        given ->
            AssetId.fault(kind, given)
                .ifPresent(
                    fault -> {
                      throw new BadInputException(fault);
                    }));
  }

  public static ArchiveColumn json(String name, TypeReference<?> type) {
    return text(name, document -> Documents.read(document, type));
  }

  public static ArchiveColumn definition() {
    return text("definition", document -> AssetDefinition.from(Documents.fields(document)));
  }

  public static ArchiveColumn integer(String name) {
    return of(name, Kind.INTEGER);
  }

  public static ArchiveColumn whole(String name) {
    return of(name, Kind.LONG);
  }

  public static ArchiveColumn number(String name) {
    return of(name, Kind.NUMBER);
  }

  public static ArchiveColumn flag(String name) {
    return of(name, Kind.FLAG);
  }

  public static ArchiveColumn rowTime(String name) {
    return of(name, Kind.ROW_TIME);
  }

  public static ArchiveColumn moment(String name) {
    return of(name, Kind.MOMENT);
  }

  public ArchiveColumn named(String inArchive) {
    return new ArchiveColumn(inArchive, stored, kind, required, imported, check);
  }

  public ArchiveColumn optional() {
    return new ArchiveColumn(name, stored, kind, false, imported, check);
  }

  public ArchiveColumn onlyShown() {
    return new ArchiveColumn(name, stored, kind, false, false, check);
  }

  public TypedColumn typed() {
    return new TypedColumn(name, kind.type);
  }

  /** CSV cannot tell empty text from none, so neither format does. */
  @Nullable Object cellOf(@Nullable Object value) {
    if (value == null || value.equals("")) {
      return null;
    }
    return switch (kind) {
      case TEXT -> value;
      case INTEGER, LONG -> Long.valueOf(((Number) value).longValue());
      case NUMBER -> Double.valueOf(((Number) value).doubleValue());
      case FLAG -> value instanceof Number number ? Boolean.valueOf(number.intValue() != 0) : value;
      case ROW_TIME -> Instant.ofEpochSecond(((Number) value).longValue());
      case MOMENT -> Instant.ofEpochMilli(((Number) value).longValue());
    };
  }

  /** Refuses a cell that does not fit. */
  public @Nullable Object valueOf(@Nullable Object cell) {
    try {
      if (cell == null && required && kind != Kind.TEXT) {
        throw new BadInputException("it is empty, and needs a value");
      }
      return cell != null ? checked(cell) : required ? checked("") : null;
    } catch (BadInputException e) {
      throw new BadInputException("column %s: %s".formatted(quote(name), e.getMessage()), e);
    }
  }

  private Object checked(Object cell) {
    if (cell instanceof String text) {
      check.accept(text);
    } else if (cell instanceof Double number && number.isNaN()) {
      throw new BadInputException("NaN is not a number");
    } else if (cell instanceof Long whole
        && kind == Kind.INTEGER
        && whole.intValue() != whole.longValue()) {
      throw new BadInputException(whole + " is too large");
    } else if (cell instanceof Instant time) {
      if (!YEARS.contains(time)) {
        throw new BadInputException(time + " is not in the years 0 to 9999");
      }
      return kind == Kind.ROW_TIME ? time.getEpochSecond() : time.toEpochMilli();
    }
    return cell;
  }
}
