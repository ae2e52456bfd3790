package io.m2ad.control.workflow.edits;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.Typing;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.SignalSettings;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Makes, changes and deletes machine types. A change reaches all of a type's assets, or none. */
@Singleton
public final class TypeEdits {
  private static final String ACROSS_SITES = "acrossSites";

  private final Database db;
  private final Assets assets;
  private final MachineTypes machineTypes;
  private final SignalCatalog signalCatalog;
  private final Definitions definitions;
  private final TypedDefinitions typed;

  TypeEdits(
      Database db,
      Assets assets,
      MachineTypes machineTypes,
      SignalCatalog signalCatalog,
      Definitions definitions,
      TypedDefinitions typed) {
    this.db = db;
    this.assets = assets;
    this.machineTypes = machineTypes;
    this.signalCatalog = signalCatalog;
    this.definitions = definitions;
    this.typed = typed;
  }

  /** Says whether the type is new. */
  public boolean define(String name, Fields given, Revision.Expected expected, Caller caller) {
    return db.write(
        () -> {
          Optional<MachineType> before = machineTypes.lock(name);
          expected.check(before.map(MachineType::revision).orElse(null));
          put(
              name,
              before,
              AssetDefinition.from(given.without(List.of(ACROSS_SITES))),
              given.flag(ACROSS_SITES).orElse(false),
              caller);
          return before.isEmpty();
        });
  }

  /** By a merge patch. */
  public void patch(String name, Fields patch, Revision.Expected expected, Caller caller) {
    db.change(
        () -> {
          MachineType before = machineTypes.lock(name).orElseGet(() -> machineTypes.get(name));
          expected.check(before.revision());
          put(
              name,
              Optional.of(before),
              before.definition().with(patch.without(List.of(ACROSS_SITES)).toJson()),
              patch
                  .flag(ACROSS_SITES)
                  .orElse(before.acrossSites() && !patch.toJson().has(ACROSS_SITES)),
              caller);
        });
  }

  /** Makes an asset's signals and settings those of a new type, or of the type that it has. */
  public void takeFrom(AssetId id, String name, Caller caller) {
    assets.change(
        id,
        asset -> {
          Optional<MachineType> before = machineTypes.lock(name);
          Typing own = asset.typing();
          Typing typing =
              own != null && own.machineType().equals(name)
                  ? own
                  : new Typing(name, new TreeMap<>());
          if (before.isPresent() && !typing.equals(own)) {
            throw ApiException.conflict(
                "exists",
                TypedDefinitions.TYPE,
                "there is a type %s already; choose another name, or give %s that type first"
                    .formatted(name, id.asset()));
          }
          Asset member = typing.equals(own) ? asset : assets.retype(asset, typing);
          put(
              name,
              before,
              asType(member, typing, before),
              before.filter(MachineType::acrossSites).isPresent(),
              caller);
          return member;
        });
  }

  public void delete(String name, Revision.Expected expected) {
    db.change(
        () -> {
          MachineType type = machineTypes.lock(name).orElseGet(() -> machineTypes.get(name));
          expected.check(type.revision());
          int left = assets.ofType(name).size();
          if (left > 0) {
            throw ApiException.conflict(
                "type-in-use",
                "the type has %s; take each out of it first"
                    .formatted(Words.counted(left, "asset")));
          }
          machineTypes.delete(type);
        });
  }

  /** Its agents and its criticality are the asset's own. */
  private AssetDefinition asType(Asset asset, Typing typing, Optional<MachineType> before) {
    AssetDefinition old = before.map(MachineType::definition).orElse(AssetDefinition.DEFAULT);
    UnaryOperator<String> typeName =
        tag -> before.isEmpty() ? tag : typing.typeSignalOf(tag, asset.formerNames()).orElse(tag);
    AssetDefinition renamed = asset.definition().renamed(typeName);
    ObjectNode patch =
        JsonNodeFactory.instance
            .objectNode()
            .put("criticality", Fields.spelling(old.criticality()));
    old.sources().forEach(patch.putArray("sources")::add);
    // In a type, a bare name does not score a counter.
    renamed
        .signals()
        .forEach(
            (signal, settings) -> {
              if (settings.equals(SignalSettings.DEFAULT)) {
                patch.withObjectProperty("signals").putObject(signal).put("keepCounter", true);
              }
            });
    Stream.concat(signalCatalog.of(asset).all().stream().map(typeName), old.named().stream())
        .forEach(signal -> patch.withObjectProperty("signals").withObjectProperty(signal));
    return renamed.with(patch);
  }

  private void put(
      String name,
      Optional<MachineType> before,
      AssetDefinition definition,
      boolean acrossSites,
      Caller caller) {
    List<Asset> members = assets.lockOfType(name);
    if (!caller.sites().isEmpty()
        && (acrossSites != before.filter(MachineType::acrossSites).isPresent()
            || !members.stream().allMatch(asset -> caller.sees(asset.id().site())))) {
      throw ApiException.forbidden(
          "this change of the type %s reaches other sites than yours, so it needs a login for all sites"
              .formatted(name));
    }
    MachineType after = machineTypes.put(name, definition, acrossSites);
    if (before.isEmpty()) {
      return;
    }
    for (Asset asset : members) {
      Typing typing = requireNonNull(asset.typing());
      try {
        AssetDefinition moved =
            typed.moved(
                asset,
                before.get().definitionFor(typing, asset.formerNames()),
                after.definitionFor(typing, asset.formerNames()));
        if (!moved.equals(asset.definition())) {
          definitions.put(asset.id(), Optional.of(asset), moved);
        }
      } catch (BadInputException e) {
        throw new BadInputException(
            "%s cannot take this change, so nothing is changed: %s"
                .formatted(asset.id(), e.getMessage()));
      } catch (ApiException e) {
        throw e.in(asset.id().toString());
      }
    }
  }
}
