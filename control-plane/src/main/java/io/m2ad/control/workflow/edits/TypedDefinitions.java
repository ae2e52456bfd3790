package io.m2ad.control.workflow.edits;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.asset.Overrides;
import io.m2ad.control.asset.Typing;
import io.m2ad.control.history.History;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Works out an asset's definition from its machine type, its tags and what it overrides. */
@Singleton
final class TypedDefinitions {
  static final String TYPE = "machineType";
  static final String TAGS = "tags";

  private final MachineTypes machineTypes;
  private final History history;

  TypedDefinitions(MachineTypes machineTypes, History history) {
    this.machineTypes = machineTypes;
    this.history = history;
  }

  record Typed(@Nullable Typing typing, AssetDefinition definition) {}

  /** What is not given is the type's. The type and the tags stay unless they are given. */
  Typed replaced(Optional<Asset> before, Fields given) {
    Typing typing = typingAfter(before, given, false);
    Fields own = given.without(List.of(TYPE, TAGS));
    return new Typed(
        typing,
        typing == null ? AssetDefinition.from(own) : baseOf(typing, before).with(own.toJson()));
  }

  /**
   * An asset that joins a type keeps its own settings, and one that leaves keeps the type's too.
   */
  Typed patched(Optional<Asset> before, Fields patch) {
    Typing typing = typingAfter(before, patch, true);
    ObjectNode changes = patch.without(List.of(TYPE, TAGS)).toJson();
    if (typing == null) {
      return new Typed(
          null, before.map(Asset::definition).orElse(AssetDefinition.DEFAULT).with(changes));
    }
    AssetDefinition base = baseOf(typing, before);
    AssetDefinition current =
        before
            .map(
                asset ->
                    typing.equals(asset.typing())
                        ? asset.definition()
                        : moved(
                            asset,
                            asset.typing() == null
                                ? AssetDefinition.DEFAULT
                                : baseOf(asset.typing(), before),
                            base))
            .orElse(base);
    return new Typed(typing, current.with(Overrides.restoring(changes, current, base)));
  }

  /** The asset's overrides of one base, over another. Stored rows keep their interval. */
  AssetDefinition moved(Asset asset, AssetDefinition from, AssetDefinition to) {
    AssetDefinition moved = to.with(Overrides.of(asset.definition(), from));
    return history.last(asset) == null ? moved : moved.withInterval(asset.interval());
  }

  private AssetDefinition baseOf(Typing typing, Optional<Asset> asset) {
    return lock(typing.machineType())
        .definitionFor(typing, asset.map(Asset::formerNames).orElse(Map.of()));
  }

  private MachineType lock(String name) {
    return machineTypes
        .lock(name)
        .orElseThrow(() -> BadInputException.ofField(TYPE, machineTypes.unknown(name)));
  }

  private @Nullable Typing typingAfter(Optional<Asset> before, Fields given, boolean mergesTags) {
    Typing was = before.map(Asset::typing).orElse(null);
    ObjectNode json = given.toJson();
    String type =
        json.has(TYPE)
            ? given.text(TYPE).map(String::strip).orElse(null)
            : before.map(Asset::machineType).orElse(null);
    Fields named = given.object(TAGS);
    if (type == null) {
      if (!json.has(TYPE) && !named.names().isEmpty()) {
        throw given.error(TAGS, "they map the signals of a type, so give a " + TYPE + " too");
      }
      return null;
    }
    Map<String, String> known =
        was != null && was.machineType().equals(type) ? was.tags() : Map.of();
    SortedMap<String, String> tags =
        new TreeMap<>(!json.has(TAGS) || (mergesTags && json.hasNonNull(TAGS)) ? known : Map.of());
    List<String> signals = lock(type).signals();
    for (String signal : named.names()) {
      if (!signals.contains(signal) && !known.containsKey(signal)) {
        throw named.error(
            signal,
            "the type %s has no such signal; %s"
                .formatted(
                    type, signals.isEmpty() ? "it lists none" : "it has " + Words.few(signals)));
      }
      tags.compute(
          signal,
          (key, old) ->
              named
                  .text(signal)
                  .map(String::strip)
                  .filter(tag -> !tag.isEmpty() && !tag.equals(signal))
                  .orElse(null));
    }
    return new Typing(type, tags);
  }
}
