package io.m2ad.edge.input.http;

import static io.m2ad.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.edge.input.historian.Answer;
import io.m2ad.edge.input.historian.Row;
import io.m2ad.edge.input.historian.TooMuchException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows in a JSON answer. A row is an object, or a list whose names stand beside it as
 * {@code columns}. It also has the plain fields of the objects around it, such as a stream's name.
 */
final class JsonRows {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final String EACH = "*";

  private final HttpSettings settings;
  private final List<String> steps;
  private final Answer answer;
  private int longestList;

  JsonRows(HttpSettings settings, Answer answer) {
    this.settings = settings;
    this.steps = settings.rows;
    this.answer = answer;
  }

  /** Up to the list of rows, whether or not the pointer goes on to its elements. */
  static List<String> steps(JsonPointer pointer) {
    List<String> steps = new ArrayList<>();
    for (JsonPointer rest = pointer; !rest.matches(); rest = rest.tail()) {
      if (!rest.tail().matches() || !List.of(EACH, "").contains(rest.getMatchingProperty())) {
        steps.add(rest.getMatchingProperty());
      }
    }
    return List.copyOf(steps);
  }

  Page read(String text) throws IOException {
    JsonNode document;
    try {
      document = JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IOException(
          "the answer is not valid JSON%s; it starts with %s"
              .formatted(
                  e.getLocation() == null
                      ? ""
                      : " at line %d, column %d"
                          .formatted(e.getLocation().getLineNr(), e.getLocation().getColumnNr()),
                  quote(settings.secrets.clean(text))),
          e);
    }
    if (document.isMissingNode()) {
      throw new IOException("the answer is empty, and not JSON");
    }
    walk(document, 0, new Row(), List.of());
    return new Page(
        longestList, settings.next == null ? "" : document.at(settings.next).asText(""));
  }

  private void walk(JsonNode node, int depth, Row outer, List<String> names) throws IOException {
    checkWhole(node);
    if (depth == steps.size() || steps.get(depth).equals(EACH)) {
      if (!node.isArray()) {
        throw lacking(depth, "is no list", node);
      }
      longestList = depth == steps.size() ? Math.max(longestList, node.size()) : longestList;
      for (JsonNode element : node) {
        if (depth == steps.size()) {
          take(element, outer, names);
        } else {
          walk(element, depth + 1, outer, names);
        }
      }
      return;
    }
    String step = steps.get(depth);
    JsonNode inner =
        node.isArray() && step.matches("\\d{1,9}")
            ? node.path(Integer.parseInt(step))
            : node.path(step);
    if (inner.isMissingNode() || inner.isNull()) {
      // InfluxDB leaves out the series of a result that has none. Another list hints at a wrong
      // name.
      if (inner.isNull() || (depth > 0 && node.isObject() && !hasList(node) && isInList(depth))) {
        return;
      }
      throw lacking(depth, "has no field " + quote(step), node);
    }
    Row shared = new Row(outer);
    putFields(node, "", shared);
    List<String> columns = new ArrayList<>();
    node.path("columns")
        .forEach(name -> columns.add(name.isObject() ? name.path("name").asText() : name.asText()));
    walk(inner, depth + 1, shared, columns.isEmpty() ? names : columns);
  }

  private boolean isInList(int depth) {
    return steps.get(depth - 1).matches("\\*|\\d+");
  }

  private static boolean hasList(JsonNode node) {
    return node.properties().stream()
        .anyMatch(field -> field.getValue().isArray() && !field.getKey().equals("messages"));
  }

  /** InfluxDB and PI Web API report a failure or a cut within an answer whose status is 200. */
  private void checkWhole(JsonNode node) throws IOException {
    for (String name : List.of("error", "errors", "Errors")) {
      checkNoError(node.path(name));
    }
    if (node.path("partial").booleanValue()) {
      throw new TooMuchException("the server has cut its answer short");
    }
  }

  private void checkNoError(JsonNode error) throws IOException {
    if (error.isTextual() ? !error.asText().isEmpty() : !error.isEmpty()) {
      throw new IOException(
          "the server reports: "
              + settings.secrets.clean(error.isTextual() ? error.asText() : error.toString()));
    }
  }

  private void take(JsonNode element, Row outer, List<String> names) throws IOException {
    Row row = new Row(outer);
    if (element.isObject()) {
      checkNoError(element.path("Errors"));
      putFields(element, "", row);
    } else if (element.isArray() && element.size() == names.size()) {
      for (int i = 0; i < names.size(); i++) {
        row.put(names.get(i), cellOf(element.get(i)));
      }
    } else {
      throw new IOException(
          "rows: a row is neither an object nor a list that fits the \"columns\" beside it: "
              + quote(settings.secrets.clean(element.toString())));
    }
    answer.add(row);
  }

  private static void putFields(JsonNode object, String prefix, Row row) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      JsonNode value = field.getValue();
      if (value.isValueNode() || isState(value)) {
        row.put(prefix + field.getKey(), cellOf(value));
      } else if (value.isObject()) {
        putFields(value, prefix + field.getKey() + "/", row);
      }
    }
  }

  /** One of PI's digital states, such as {@code {"Name": "Running", "Value": 1}}. */
  private static boolean isState(JsonNode value) {
    return value.path("Name").isTextual() && value.path("Value").isIntegralNumber();
  }

  private static @Nullable Object cellOf(JsonNode value) {
    if (isState(value)) {
      return value.path("IsSystem").booleanValue() ? null : value.path("Name").asText();
    }
    if (value.isNumber()) {
      return value.numberValue();
    }
    return value.isBoolean() ? Boolean.valueOf(value.booleanValue()) : value.textValue();
  }

  private IOException lacking(int depth, String what, JsonNode node) {
    String fields =
        node.properties().stream()
            .limit(12)
            .map(field -> quote(field.getKey()))
            .collect(Collectors.joining(", "));
    return new IOException(
        "rows: %s %s%s"
            .formatted(
                depth == 0
                    ? "the answer"
                    : "/" + String.join("/", steps.subList(0, depth)) + " in the answer",
                what,
                fields.isEmpty() ? "" : "; it has " + fields));
  }
}
