package io.m2ad.control.workflow.edits;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Profile;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Cells;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.Records;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a line of a spreadsheet into the fields of a definition, which then checks them. */
final class AssetCells {
  private static final Set<String> LISTS = Set.of("covariates", "ignore", "sources", "labels");
  private static final Set<String> NUMBERS =
      Set.of("seed", "significance", "resolveAfter", "leastLiveWeight");
  private static final String NESTED = "retraining";

  /** The header of a column with each asset's tag for one of its type's signals. */
  private static final Pattern TAG = Pattern.compile("(?i)\\s*tags?\\s*[.:]\\s*(\\S.*?)\\s*");

  /** What the column of the assets' names may be called, best first. */
  private static final List<String> NAMES =
      List.of("asset", "asset id", "machine", "equipment", "asset name", "name");

  /** Headers may differ in letter case and spaces. */
  private static final Map<String, String> FIELDS =
      Stream.of(
              Stream.of("asset", "site", "criticality", TypedDefinitions.TYPE),
              Profile.FIELDS.stream(),
              AssetDefinition.DEFAULT.toJson().propertyStream().map(Map.Entry::getKey),
              AssetDefinition.DEFAULT
                  .retraining()
                  .toJson()
                  .propertyStream()
                  .map(field -> NESTED + "." + field.getKey()))
          .flatMap(names -> names)
          .filter(name -> !name.equals(NESTED) && !name.equals("signals"))
          .collect(Collectors.toMap(Cells::plain, name -> name));

  private AssetCells() {}

  /** Leaves out, with a note, the columns that a plant's own list has, such as a maker. */
  static Records read(byte[] upload, ReadOptions options) throws IOException {
    Records file = Records.read("the upload", upload, options, NAMES, FIELDS.values());
    List<String> headers =
        file.items().stream().flatMap(line -> line.cells().keySet().stream()).distinct().toList();
    List<String> plain = headers.stream().map(Cells::plain).toList();
    String key = NAMES.stream().map(Cells::plain).filter(plain::contains).findFirst().orElse("");
    List<String> unread =
        headers.stream()
            .filter(
                header ->
                    !Cells.plain(header).equals(key)
                        && !isLikeField(Cells.plain(header))
                        && !TAG.matcher(header).matches())
            .toList();
    if (key.isEmpty() || unread.isEmpty()) {
      return file;
    }
    Set<String> dropped = Set.copyOf(unread);
    Notes.Note note =
        new Notes.Note(
            "these columns are no fields of an asset, and are not read: " + Words.list(unread),
            0,
            List.of());
    return new Records(
        file.items().stream().map(line -> without(line, dropped)).toList(),
        Stream.concat(file.notes().stream(), Stream.of(note)).toList());
  }

  private static Records.Item without(Records.Item line, Set<String> headers) {
    Map<String, String> cells = new LinkedHashMap<>(line.cells());
    cells.keySet().removeIf(headers::contains);
    return new Records.Item(line.number(), cells);
  }

  /** A field's name, or a slip of it such as "intervall", which must not be passed over. */
  private static boolean isLikeField(String plain) {
    return FIELDS.keySet().stream()
        .anyMatch(
            field ->
                field.regionMatches(0, plain, 0, 4)
                    ? Math.abs(field.length() - plain.length()) <= 1
                    : field.equals(plain));
  }

  static ObjectNode toJson(Map<String, String> cells) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Set<String> seen = new HashSet<>();
    cells.forEach(
        (header, cell) -> {
          Matcher tag = TAG.matcher(header);
          if (tag.matches()) {
            json.withObjectProperty(TypedDefinitions.TAGS).put(tag.group(1), cell);
            return;
          }
          String plain = Cells.plain(header);
          String field =
              NAMES.stream().map(Cells::plain).anyMatch(plain::equals)
                  ? "asset"
                  : FIELDS.get(plain);
          if (field == null) {
            throw BadInputException.ofField(
                header,
                "no such field; the columns may be "
                    + String.join(", ", new TreeSet<>(FIELDS.values())));
          }
          if (!seen.add(field)) {
            throw BadInputException.ofField(field, "two columns give it");
          }
          if (LISTS.contains(field) && cell.contains(",")) {
            throw BadInputException.ofField(
                field, "put | between names; one that has a comma must be given as JSON");
          }
          if (LISTS.contains(field)) {
            Stream.of(cell.split("\\|", -1)).forEach(json.putArray(field)::add);
          } else if (NUMBERS.contains(field) && cell.matches("-?\\d{1,18}")) {
            json.put(field, Long.parseLong(cell));
          } else if (NUMBERS.contains(field) && cell.matches("\\d*[.,]?\\d+([eE]-?\\d+)?")) {
            json.put(field, Double.parseDouble(cell.replace(',', '.')));
          } else if (field.equals("rebase") && cell.matches("(?i)true|false")) {
            json.put(field, Boolean.parseBoolean(cell));
          } else if (field.startsWith(NESTED + ".")) {
            json.withObjectProperty(NESTED).put(field.substring(NESTED.length() + 1), cell);
          } else {
            json.put(field, cell);
          }
        });
    return json;
  }
}
