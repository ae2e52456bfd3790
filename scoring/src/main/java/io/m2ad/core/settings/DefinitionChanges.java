package io.m2ad.core.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Makes one definition of another: by a merge patch, or under other names for its signals. */
final class DefinitionChanges {
  private DefinitionChanges() {}

  static AssetDefinition patched(AssetDefinition definition, ObjectNode changes) {
    ObjectNode json = definition.toJson();
    // Each takes the other's place.
    if (changes.hasNonNull("significance") || changes.hasNonNull("falseAlertEvery")) {
      json.remove(List.of("significance", "falseAlertEvery"));
    }
    ObjectNode patched = merged(json, changes.deepCopy());
    if (patched.get("signals") instanceof ObjectNode named) {
      changes
          .path("signals")
          .properties()
          .forEach(change -> keepMeaning(definition, named, change.getKey(), change.getValue()));
    }
    return AssetDefinition.from(Fields.of(patched));
  }

  static AssetDefinition renamed(AssetDefinition definition, UnaryOperator<String> names) {
    ObjectNode json = definition.toJson();
    definition.covariates().stream().map(names).forEach(json.putArray("covariates")::add);
    definition.ignore().stream().map(names).forEach(json.putArray("ignore")::add);
    ObjectNode signals = json.putObject("signals");
    definition.signals().forEach((name, signal) -> signals.set(names.apply(name), signal.toJson()));
    OffRule off = definition.off();
    if (off != null) {
      json.put(
          "off",
          new OffRule(names.apply(off.signal()), off.operator(), off.value(), off.number())
              .toString());
    }
    if (definition.modes().by() != null) {
      json.withObjectProperty("modes").put("by", names.apply(definition.modes().by()));
    }
    json.set("computed", definition.computed().toJson(names));
    return AssetDefinition.from(Fields.of(json));
  }

  /**
   * Naming a counter has it scored. To describe it, or to undo that, must not change whether it is.
   */
  private static void keepMeaning(
      AssetDefinition definition, ObjectNode named, String name, JsonNode change) {
    if (change.isEmpty()
        || !change
            .propertyStream()
            .map(Map.Entry::getKey)
            .allMatch(SignalDescription.FIELDS::contains)) {
      return;
    }
    SignalSettings before = definition.signals().get(name);
    SignalSettings after =
        SignalSettings.from(
            Fields.of(JsonNodeFactory.instance.objectNode().set("signals", named))
                .object("signals")
                .object(name));
    boolean wasNamed = before != null && !before.isOnlyDescribed();
    if (wasNamed && after.isOnlyDescribed()) {
      named.withObjectProperty(name).put("keepCounter", true);
    } else if (!wasNamed && after.equals(SignalSettings.DEFAULT)) {
      named.remove(name);
    }
  }

  private static ObjectNode merged(ObjectNode json, ObjectNode changes) {
    for (Map.Entry<String, JsonNode> change : changes.properties()) {
      if (change.getValue() instanceof ObjectNode inner
          && json.get(change.getKey()) instanceof ObjectNode old) {
        merged(old, inner);
      } else if (change.getValue().isNull() && json.has(change.getKey())) {
        json.remove(change.getKey());
      } else {
        json.set(change.getKey(), change.getValue());
      }
    }
    return json;
  }
}
