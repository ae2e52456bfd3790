package io.m2ad.control.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An agent's inputs as an edit starts from them, with what the gateway's file lets them name.
 *
 * @param json a list; null if the server knows neither the gateway's file nor a version with inputs
 * @param managed whether the server's copy of that file has a {@code managed} section
 */
public record EditableInputs(
    @Nullable String json,
    boolean managed,
    List<String> hosts,
    List<String> folders,
    List<String> drivers,
    List<String> secrets) {

  /** {@code whole} is the gateway's file with the newest version. */
  static EditableInputs of(ObjectNode whole, boolean fileIsKnown) {
    JsonNode inputs = whole.path("inputs");
    JsonNode managed = whole.path("managed");
    return new EditableInputs(
        inputs.isArray() ? inputs.toString() : fileIsKnown ? "[]" : null,
        managed.isObject(),
        texts(managed.path("hosts")),
        texts(managed.path("folders")),
        texts(managed.path("drivers")),
        managed.path("secrets").propertyStream().map(Map.Entry::getKey).toList());
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }
}
