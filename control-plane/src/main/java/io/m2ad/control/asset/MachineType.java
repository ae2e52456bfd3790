package io.m2ad.control.asset;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.SignalSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What machines of one build have in common.
 *
 * @param definition under the type's own names for the signals
 * @param acrossSites whether its assets at different sites are siblings too
 */
public record MachineType(long key, String name, AssetDefinition definition, boolean acrossSites) {
  public String revision() {
    return Revision.of(toJson());
  }

  ObjectNode toJson() {
    return definition.toJson().put("acrossSites", acrossSites);
  }

  /** By name. */
  public List<String> signals() {
    return definition.mentioned().stream().sorted().toList();
  }

  /** The definition of an asset that overrides nothing. Refuses tags that clash. */
  public AssetDefinition definitionFor(Typing typing, Map<String, String> formerNames) {
    Map<String, String> signalOf = new HashMap<>();
    for (String signal : signals()) {
      String tag = typing.tagOf(signal, formerNames);
      String other = signalOf.put(tag, signal);
      if (other != null) {
        throw BadInputException.ofField(
            "tags",
            "%s would stand for both %s and %s of the type %s"
                .formatted(
                    BadInputException.quote(tag),
                    BadInputException.quote(other),
                    BadInputException.quote(signal),
                    name));
      }
    }
    // A type lists its signals so that tags can be mapped to them. That must not score a counter.
    ObjectNode unlisted = JsonNodeFactory.instance.objectNode();
    definition
        .signals()
        .forEach(
            (signal, settings) -> {
              if (settings.equals(SignalSettings.DEFAULT)) {
                unlisted.withObjectProperty("signals").putNull(signal);
              }
            });
    return definition.with(unlisted).renamed(signal -> typing.tagOf(signal, formerNames));
  }
}
