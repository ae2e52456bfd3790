package io.m2ad.control.asset;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.SignalSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The fields in which an asset differs from its type. They are not stored, but found by comparing.
 */
public final class Overrides {
  private static final String SIGNALS = "signals";

  private Overrides() {}

  /** The merge patch that makes {@code own} of {@code base}. */
  public static ObjectNode of(AssetDefinition own, AssetDefinition base) {
    ObjectNode from = base.toJson();
    List<String> added = new ArrayList<>(own.signals().keySet());
    added.removeAll(base.signals().keySet());
    // A signal that only the asset names overrides just what is no default.
    added.forEach(
        name -> from.withObjectProperty(SIGNALS).set(name, SignalSettings.DEFAULT.toJson()));
    ObjectNode patch = between(from, own.toJson());
    added.forEach(name -> patch.withObjectProperty(SIGNALS).withObjectProperty(name));
    if (base.interval() == null && Interval.HOUR.equals(own.interval())) {
      patch.remove("interval");
    }
    return patch;
  }

  /** A person's patch, in which each null brings back what the type has. */
  public static ObjectNode restoring(ObjectNode patch, AssetDefinition own, AssetDefinition base) {
    return restoring(patch, own.toJson(), base.toJson());
  }

  private static ObjectNode restoring(ObjectNode patch, JsonNode own, JsonNode base) {
    ObjectNode restored = patch.deepCopy();
    for (Map.Entry<String, JsonNode> field : patch.properties()) {
      String name = field.getKey();
      if (field.getValue() instanceof ObjectNode inner) {
        restored.set(name, restoring(inner, own.path(name), base.path(name)));
      } else if (field.getValue().isNull() && base.hasNonNull(name)) {
        restored.set(
            name,
            base.get(name).isObject() ? between(own.path(name), base.get(name)) : base.get(name));
      }
    }
    return restored;
  }

  private static ObjectNode between(JsonNode from, JsonNode to) {
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    Stream.concat(to.propertyStream(), from.propertyStream())
        .map(Map.Entry::getKey)
        .distinct()
        .forEach(
            name -> {
              JsonNode before = from.path(name);
              JsonNode after = to.path(name);
              if (after.isObject()) {
                ObjectNode inner = between(before, after);
                if (!inner.isEmpty()) {
                  patch.set(name, inner);
                }
              } else if (!before.equals(after) && !(isUnset(before) && isUnset(after))) {
                patch.set(name, after.isMissingNode() ? NullNode.getInstance() : after);
              }
            });
    return patch;
  }

  private static boolean isUnset(JsonNode value) {
    return value.isMissingNode() || value.isNull() || (value.isArray() && value.isEmpty());
  }
}
