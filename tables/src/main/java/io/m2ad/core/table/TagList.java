package io.m2ad.core.table;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.SignalDescription;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plant's list of its tags, in CSV or a workbook, with their names, units, components and limits.
 *
 * @param columns the header that was taken for each field
 */
public record TagList(
    List<Tag> tags,
    Map<String, String> columns,
    List<String> unusedColumns,
    List<Notes.Note> notes) {
  /**
   * One line.
   *
   * @param asset null if the line names none
   * @param description an empty cell gives nothing
   */
  public record Tag(long line, @Nullable String asset, String tag, SignalDescription description) {}

  /**
   * {@code chosen} has a header, or {@code none}, for each field whose column a person has named.
   */
  public static TagList read(
      String file, byte[] bytes, ReadOptions options, Map<String, String> chosen)
      throws IOException {
    Notes notes = new Notes();
    Listing listing =
        Listing.read(
            file,
            bytes,
            options,
            Stream.concat(TagColumns.usualHeaders(), chosen.values().stream()).toList(),
            notes);
    TagColumns columns = TagColumns.of(file, listing.header(), chosen);
    Numbers numbers = new Numbers(options);
    for (Line line : listing.lines()) {
      TagColumns.LIMITS.forEach(field -> numbers.observe(limitCell(columns, line, field)));
    }
    List<Tag> tags = new ArrayList<>();
    for (Line line : listing.lines()) {
      String tag = Cells.asName(columns.cell(line, TagColumns.TAG));
      if (Listing.firstCell(line).startsWith("#")) {
        notes.count("remarks left out", () -> line.shown(file));
      } else if (isTotal(tag, columns, line)) {
        notes.count("lines of totals left out", () -> line.shown(file));
      } else if (tag.isEmpty()) {
        notes.count("lines with no tag left out", () -> line.shown(file));
      } else if (line.width() > listing.header().width()) {
        throw new BadInputException(
            "%s: cell %d has no column of its own in the header"
                .formatted(line.place(file), line.width()));
      } else {
        try {
          tags.add(
              new Tag(
                  line.number(),
                  text(columns, line, TagColumns.ASSET),
                  tag,
                  descriptionOf(columns, line, numbers, notes)));
        } catch (BadInputException e) {
          throw e.at(line.place(file));
        }
      }
    }
    if (tags.isEmpty()) {
      throw new BadInputException(file + ": it has a header and no tags");
    }
    return new TagList(tags, columns.headers(), columns.unused(), notes.all());
  }

  /** A totaliser's tag may be "Total" too, but has a unit or words beside it. */
  private static boolean isTotal(String tag, TagColumns columns, Line line) {
    return Listing.isTotal(tag)
        && TagColumns.TEXTS.stream().allMatch(field -> text(columns, line, field) == null);
  }

  private static SignalDescription descriptionOf(
      TagColumns columns, Line line, Numbers numbers, Notes notes) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    TagColumns.TEXTS.forEach(field -> json.put(field, text(columns, line, field)));
    ObjectNode limits = json.putObject("limits");
    for (String field : TagColumns.LIMITS) {
      String cell = limitCell(columns, line, field);
      try {
        if (!cell.isEmpty()) {
          limits.put(field, limitOf(cell, numbers, notes));
        }
      } catch (BadInputException e) {
        throw e.at("column " + BadInputException.quote(columns.header(field)));
      }
    }
    return SignalDescription.from(Fields.of(json));
  }

  private static double limitOf(String cell, Numbers numbers, Notes notes) {
    // A limit is never guessed, so the separator does not count.
    double limit =
        cell.chars().anyMatch(Character::isDigit) ? numbers.read(cell, ',', notes) : Double.NaN;
    if (Double.isNaN(limit)) {
      throw new BadInputException(
          BadInputException.quote(cell)
              + " is not a number in the line's unit; leave it empty for no limit");
    }
    return limit;
  }

  /** Without the line's own unit, as in "85 °C". */
  private static String limitCell(TagColumns columns, Line line, String field) {
    String cell = Objects.requireNonNullElse(text(columns, line, field), "");
    String unit = text(columns, line, "unit");
    if (cell.equalsIgnoreCase("none")) {
      return "";
    }
    // A unit may be "1", or begin with a digit as "1/min" does.
    boolean withUnit =
        unit != null
            && (cell.endsWith(" " + unit)
                || (!Character.isDigit(unit.charAt(0))
                    && cell.length() > unit.length()
                    && cell.endsWith(unit)));
    return unit != null && withUnit
        ? Cells.trim(cell.substring(0, cell.length() - unit.length()))
        : cell;
  }

  private static @Nullable String text(TagColumns columns, Line line, String field) {
    String cell = Cells.unescaped(columns.cell(line, field));
    // Nanoamperes are written nA.
    return cell.isEmpty() || (Cells.isMissing(cell) && !cell.equals("nA")) ? null : cell;
  }
}
