package io.m2ad.core.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import java.time.Instant;
import java.util.List;

/**
 * What a model was made from. It holds no time of training, so that the same data and seed give the
 * same file.
 *
 * @param library the release of m2ad that trained it
 * @param definition the settings, with the interval and the seed
 * @param rows how many rows it was trained on
 * @param dataSha256 a checksum of those rows
 * @param provisional whether they are too few to support the threshold without widening it
 * @param reading the settings of a table that gave its signals their meaning, such as {@code hold};
 *     empty if there were none, or if it was not trained from a file
 * @param borrowedFrom the machines whose rows it has learnt too; {@code rows} counts those, and the
 *     history's start and end are the machine's own
 */
public record Manifest(
    String library,
    AssetDefinition definition,
    int rows,
    Instant historyStart,
    Instant historyEnd,
    String dataSha256,
    boolean provisional,
    List<String> warnings,
    ObjectNode reading,
    List<String> borrowedFrom) {

  /** A model does not depend on what people call things, so its file holds none of that. */
  public Manifest {
    definition = definition.undescribed();
  }

  /** Of the machine's own rows, and with no settings for reading. */
  public Manifest(
      String library,
      AssetDefinition definition,
      int rows,
      Instant historyStart,
      Instant historyEnd,
      String dataSha256,
      boolean provisional,
      List<String> warnings) {
    this(
        library,
        definition,
        rows,
        historyStart,
        historyEnd,
        dataSha256,
        provisional,
        warnings,
        JsonNodeFactory.instance.objectNode(),
        List.of());
  }

  Manifest readBy(ObjectNode settings) {
    return new Manifest(
        library,
        definition,
        rows,
        historyStart,
        historyEnd,
        dataSha256,
        provisional,
        warnings,
        settings.deepCopy(),
        borrowedFrom);
  }

  public boolean isBorrowed() {
    return !borrowedFrom.isEmpty();
  }

  public Interval interval() {
    return definition.intervalOrHour();
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("library", library);
    json.set("definition", definition.toJson());
    json.put("rows", rows)
        .put("historyStart", historyStart.toString())
        .put("historyEnd", historyEnd.toString())
        .put("dataSha256", dataSha256)
        .put("provisional", provisional);
    warnings.forEach(json.putArray("warnings")::add);
    if (!reading.isEmpty()) {
      json.set("reading", reading.deepCopy());
    }
    if (isBorrowed()) {
      borrowedFrom.forEach(json.putArray("borrowedFrom")::add);
    }
    return json;
  }

  static Manifest from(JsonNode json) {
    Fields fields = Fields.of(json);
    return new Manifest(
        fields.required("library", String::strip),
        AssetDefinition.from(fields.object("definition")),
        json.path("rows").intValue(),
        fields.required("historyStart", Instant::parse),
        fields.required("historyEnd", Instant::parse),
        fields.required("dataSha256", String::strip),
        json.path("provisional").booleanValue(),
        fields.list("warnings", String::strip),
        fields.object("reading").toJson(),
        fields.list("borrowedFrom", String::strip));
  }
}
