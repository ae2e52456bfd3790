package io.m2ad.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The reading flags that change what a signal means. A model keeps them, so that it gets the same
 * signals later.
 */
final class MeaningFlags {
  @Option(
      names = "--hold",
      split = ",",
      paramLabel = "NAME",
      description =
          "Signals that are recorded only when they change: each reading holds until the next. In a"
              + " name, * stands for any text.")
  List<String> hold = new ArrayList<>();

  @Option(
      names = "--angle",
      split = ",",
      paramLabel = "NAME",
      description = "Signals in degrees around a circle, such as a wind direction.")
  List<String> angle = new ArrayList<>();

  @Option(
      names = "--counter",
      split = ",",
      paramLabel = "NAME",
      description =
          "Signals that only count up, such as an energy meter. They are read as their rise per"
              + " hour.")
  List<String> counter = new ArrayList<>();

  @Option(
      names = "--unit",
      split = ",",
      paramLabel = "NAME=UNIT",
      description = "Convert a signal to this unit, as in power=kW.")
  List<String> unit = new ArrayList<>();

  @Option(
      names = "--local-day",
      description =
          "With an interval of one day, start each row at midnight in the time zone of --zone.")
  boolean localDay;

  ObjectNode settings() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    lists().forEach((field, values) -> values.forEach(value -> json.withArray(field).add(value)));
    return localDay ? json.put("localDay", true) : json;
  }

  /** With the units that the table has shown, and with the zone if the days follow it. */
  ObjectNode of(Table table, @Nullable String zone) {
    ObjectNode json = settings();
    table.units().entrySet().stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .filter(entry -> !unit.contains(entry))
        .forEach(entry -> json.withArray("unit").add(entry));
    return localDay ? json.put("zone", zone) : json;
  }

  /** Adds a model's settings, and gives a warning for each flag that the model does not have. */
  List<String> follow(ObjectNode trained) {
    List<String> warnings = new ArrayList<>();
    lists()
        .forEach(
            (field, given) -> {
              List<String> kept = Fields.of(trained).list(field, String::strip);
              given.stream()
                  .filter(value -> !kept.contains(value))
                  .forEach(
                      value ->
                          warnings.add(
                              "the model does not say that it was trained with --%s %s; if it was not, its scores are wrong"
                                  .formatted(field, value)));
              given.addAll(kept);
            });
    localDay |= trained.has("localDay");
    return warnings;
  }

  private Map<String, List<String>> lists() {
    return new TreeMap<>(Map.of("hold", hold, "angle", angle, "counter", counter, "unit", unit));
  }
}
