package io.m2ad.core.settings;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a person has said of a machine's operating modes.
 *
 * @param by the signal that shows its load; null lets the training find it
 * @param cuts one or two values of that signal between the loads; none lets the training find them
 * @param names what people call each mode, by its spelling such as {@code light-load}
 */
public record ModeSettings(
    @Nullable String by, List<Double> cuts, SortedMap<String, String> names) {
  public static final ModeSettings NONE =
      new ModeSettings(null, List.of(), Collections.emptySortedMap());

  public static final List<String> MODES =
      List.of("stopped", "starting", "running", "light-load", "medium-load", "heavy-load");

  private static final int MOST_CUTS = 2;
  private static final int LONGEST_NAME = 60;

  static ModeSettings from(Fields fields) {
    fields.only("by", "cuts", "names");
    String by = fields.text("by").map(String::strip).filter(name -> !name.isEmpty()).orElse(null);
    List<Double> cuts = fields.numbers("cuts").stream().sorted().distinct().toList();
    if (cuts.size() > MOST_CUTS) {
      throw fields.error(
          "cuts", "give one value for light and heavy load, or two for a medium load between them");
    }
    if (by == null && !cuts.isEmpty()) {
      throw fields.error("by", "name the signal that the cuts are values of");
    }
    Fields named = fields.object("names").only(MODES.toArray(String[]::new));
    SortedMap<String, String> names = new TreeMap<>();
    for (String mode : named.names()) {
      names.compute(mode, (key, none) -> SignalDescription.line(named, mode, LONGEST_NAME));
    }
    return new ModeSettings(by, cuts, Collections.unmodifiableSortedMap(names));
  }

  /** What a model needs of it. */
  ModeSettings unnamed() {
    return new ModeSettings(by, cuts, NONE.names);
  }

  ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("by", by);
    cuts.forEach(json.putArray("cuts")::add);
    names.forEach(json.putObject("names")::put);
    return json;
  }
}
