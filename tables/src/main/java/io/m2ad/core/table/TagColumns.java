package io.m2ad.core.table;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which column of a {@link TagList} holds which field. */
record TagColumns(Line header, Map<String, Integer> indices) {
  static final String TAG = "tag";
  static final String ASSET = "asset";
  static final List<String> TEXTS = List.of("displayName", "unit", "component");
  static final List<String> LIMITS =
      List.of("warningAbove", "tripAbove", "warningBelow", "tripBelow");

  /**
   * As {@link Cells#plain} has them, best first. "Name" is the tag unless another column is. A bare
   * "min" or "high limit" may be the instrument's span, and is not taken for a limit.
   */
  private static final Map<String, String> USUAL =
      Map.of(
          TAG,
          "tag tagname signal signalname tagid tagno tagnumber point pointname sensor messstelle"
              + " name",
          ASSET,
          "asset assetid assetname machine equipment equipmentid maschine anlage",
          "displayName",
          "displayname label description descriptor tagdescription desc bezeichnung beschreibung"
              + " name",
          "unit",
          "unit units engunit engunits engineeringunit engineeringunits eu uom unitofmeasure"
              + " einheit",
          "component",
          "component part subsystem komponente bauteil",
          "warningAbove",
          "warningabove warninghigh highwarning warnhigh alarmhigh highalarm hialarm alarmhi alarmh"
              + " h hi",
          "tripAbove",
          "tripabove triphigh hightrip highhigh alarmhighhigh highhighalarm hihialarm alarmhihi"
              + " alarmhh hh hihi",
          "warningBelow",
          "warningbelow warninglow lowwarning warnlow alarmlow lowalarm loalarm alarmlo alarml l"
              + " lo",
          "tripBelow",
          "tripbelow triplow lowtrip lowlow alarmlowlow lowlowalarm loloalarm alarmlolo alarmll ll"
              + " lolo");

  private static final List<String> FIELDS =
      Stream.of(List.of(TAG, ASSET), TEXTS, LIMITS).flatMap(List::stream).toList();

  static Stream<String> usualHeaders() {
    return FIELDS.stream().flatMap(field -> usual(field).stream());
  }

  static TagColumns of(String file, Line header, Map<String, String> chosen) {
    Map<String, Integer> indices = new LinkedHashMap<>();
    chosen.forEach(
        (field, name) -> {
          if (!name.equalsIgnoreCase("none")) {
            indices.put(field, chosenIndex(file, header, field, name));
          }
        });
    for (String field : FIELDS.stream().filter(any -> !chosen.containsKey(any)).toList()) {
      for (String name : usual(field)) {
        List<Integer> found =
            IntStream.range(0, header.width())
                .filter(i -> !indices.containsValue(i) && Cells.plain(header.cell(i)).equals(name))
                .boxed()
                .toList();
        if (found.size() > 1) {
          throw new BadInputException(
              "%s: the columns %s could each be the %s; rename one, or choose with ?%sColumn="
                  .formatted(
                      header.place(file),
                      Words.list(
                          found.stream().map(header::cell).map(BadInputException::quote).toList()),
                      field,
                      field));
        }
        if (found.size() == 1) {
          indices.put(field, found.get(0));
          break;
        }
      }
    }
    String has = Words.list(header.cells().subList(0, header.width()));
    if (!indices.containsKey(TAG)) {
      throw new BadInputException(
          "%s: no column holds the tags; call one \"tag\", or choose with ?tagColumn= among %s"
              .formatted(file, has));
    }
    if (Stream.concat(TEXTS.stream(), LIMITS.stream()).noneMatch(indices::containsKey)) {
      throw new BadInputException(
          "%s: no column is one of %s, %s; it has %s"
              .formatted(file, Words.list(TEXTS), Words.list(LIMITS), has));
    }
    return new TagColumns(header, indices);
  }

  private static int chosenIndex(String file, Line header, String field, String name) {
    return IntStream.range(0, header.width())
        .filter(i -> Cells.key(header.cell(i)).equals(Cells.key(name)))
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.ofField(
                    field + "Column",
                    "%s has no column %s; it has %s"
                        .formatted(
                            file,
                            BadInputException.quote(name),
                            Words.list(header.cells().subList(0, header.width())))));
  }

  private static List<String> usual(String field) {
    return List.of(requireNonNull(USUAL.get(field)).split(" ", -1));
  }

  /** Empty if the field has no column. */
  String cell(Line line, String field) {
    return line.cell(indices.getOrDefault(field, -1));
  }

  String header(String field) {
    return cell(header, field);
  }

  Map<String, String> headers() {
    Map<String, String> headers = new LinkedHashMap<>();
    FIELDS.stream()
        .filter(indices::containsKey)
        .forEach(field -> headers.put(field, header(field)));
    return headers;
  }

  List<String> unused() {
    return IntStream.range(0, header.width())
        .filter(i -> !indices.containsValue(i) && !header.cell(i).isEmpty())
        .mapToObj(header::cell)
        .toList();
  }
}
