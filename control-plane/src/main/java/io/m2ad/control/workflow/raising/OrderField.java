package io.m2ad.control.workflow.raising;

import io.m2ad.core.BadInputException;
import java.util.List;
import java.util.stream.Stream;

/** What a work order's template may name, as in {@code {{asset}}}. */
public enum OrderField {
  SITE("site", "plant-a"),
  ASSET("asset", "pump-7"),
  EQUIPMENT_NUMBER("equipmentNumber", "10004711"),
  TITLE("title", "plant-a/pump-7: anomaly, high priority. Vibration is 5 mm/s above expected."),
  DESCRIPTION("description", "vibration: 14.6, expected 9.6 (93 % of the score)"),
  SIGNAL("signal", "vibration"),
  COMPONENT("component", "Motor"),
  KIND("kind", "anomaly"),
  PRIORITY("priority", "high"),
  SEVERITY("severity", "1.4"),
  START("start", "2026-03-13T12:00:00Z"),
  URL("url", "https://m2ad.example/sites/plant-a/assets/pump-7/alerts/5ee44e02"),
  ALERT_ID("alertId", "5ee44e02"),
  ASSIGNED_TO("assignedTo", "Anna"),
  RAISED_BY("raisedBy", "night shift"),
  NOTE("note", "Bring a bearing"),
  KEY("key", "0b6f3c1e");

  final String spelling;
  final String example;

  OrderField(String spelling, String example) {
    this.spelling = spelling;
    this.example = example;
  }

  public static List<String> spellings() {
    return Stream.of(values()).map(field -> field.spelling).toList();
  }

  static OrderField spelt(String name) {
    return Stream.of(values())
        .filter(field -> field.spelling.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s is not one of %s"
                        .formatted(BadInputException.quote(name), String.join(", ", spellings()))));
  }
}
