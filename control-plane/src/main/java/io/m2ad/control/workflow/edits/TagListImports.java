package io.m2ad.control.workflow.edits;

import static io.m2ad.core.BadInputException.quote;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineNames;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.edits.TagMatches.Match;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.SignalDescription;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.TagList;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes signals from a tag list. An empty cell leaves its field as it is, and a list with a
 * fault changes nothing.
 */
@Singleton
public final class TagListImports {
  private final Database db;
  private final Assets assets;
  private final Sites sites;
  private final MachineNames machineNames;
  private final SignalCatalog signalCatalog;
  private final Definitions definitions;

  TagListImports(
      Database db,
      Assets assets,
      Sites sites,
      MachineNames machineNames,
      SignalCatalog signalCatalog,
      Definitions definitions) {
    this.db = db;
    this.assets = assets;
    this.sites = sites;
    this.machineNames = machineNames;
    this.signalCatalog = signalCatalog;
    this.definitions = definitions;
  }

  /** For one asset of the site, or for all if {@code only} is null. */
  public TagListImport run(String site, @Nullable String only, TagList list, boolean preview) {
    Supplier<TagListImport> work =
        () -> {
          sites.get(site);
          List<Asset> all = preview || only != null ? assets.ofSite(site) : assets.lockAll(site);
          List<Asset> chosen = only == null ? all : List.of(one(site, only, preview));
          Plan plan = new Plan(machineNames.of(site, all), chosen, only != null);
          list.notes().forEach(plan.notes::add);
          list.tags().forEach(plan::take);
          return plan.carryOut(list, preview);
        };
    return preview ? db.read(work) : db.write(work);
  }

  private Asset one(String site, String name, boolean preview) {
    AssetId id = new AssetId(site, name);
    return preview ? assets.get(id) : assets.change(id, asset -> asset);
  }

  /** Which line describes which signal. */
  private final class Plan {
    private final MachineNames.Directory directory;
    private final Map<Long, Asset> chosen = new LinkedHashMap<>();
    private final boolean forOne;
    private final TagMatches matches = new TagMatches();
    private final Set<Long> withoutRows = new HashSet<>();
    private final Map<Long, Map<String, TagList.Tag>> lines = new HashMap<>();
    private final Notes notes = new Notes();
    private int skipped;

    Plan(MachineNames.Directory directory, List<Asset> among, boolean forOne) {
      this.directory = directory;
      this.forOne = forOne;
      for (Asset asset : among) {
        List<String> stored = List.copyOf(signalCatalog.of(asset).all());
        chosen.put(asset.key(), asset);
        matches.add(asset, stored);
        if (stored.isEmpty()) {
          withoutRows.add(asset.key());
        }
      }
    }

    void take(TagList.Tag tag) {
      String machine = tag.asset();
      Optional<Asset> named =
          machine == null
              ? chosen.values().stream().filter(any -> forOne).findFirst()
              : directory.find(machine).map(asset -> chosen.get(asset.key()));
      if (machine != null && named.isEmpty()) {
        skip("lines for other machines left out", tag, machine);
        return;
      }
      List<Match> found =
          named
              .map(asset -> in(asset, tag).stream().toList())
              .orElseGet(() -> matches.everywhere(tag.tag()));
      if (found.isEmpty()) {
        skip("lines left out whose tag is no signal here", tag, tag.tag());
      }
      found.forEach(match -> note(match, tag));
    }

    /** The signals of an asset that has no rows yet are not known, so any tag will do. */
    private Optional<Match> in(Asset asset, TagList.Tag tag) {
      return matches
          .in(asset, tag.tag())
          .or(
              () ->
                  Optional.of(new Match(asset, tag.tag()))
                      .filter(any -> withoutRows.contains(asset.key())));
    }

    private void skip(String why, TagList.Tag tag, String name) {
      skipped++;
      notes.count(why, () -> "line %d: %s".formatted(tag.line(), quote(name)));
    }

    /** A line that names its asset comes before one that is for all. */
    private void note(Match match, TagList.Tag tag) {
      lines
          .computeIfAbsent(match.asset().key(), any -> new LinkedHashMap<>())
          .merge(
              match.signal(),
              tag,
              (first, next) -> {
                if ((first.asset() == null) == (next.asset() == null)
                    && !first.description().equals(next.description())) {
                  throw new BadInputException(
                      "lines %d and %d describe %s of %s differently; keep one"
                          .formatted(
                              first.line(),
                              next.line(),
                              quote(match.signal()),
                              match.asset().id().asset()));
                }
                return first.asset() == null ? next : first;
              });
    }

    TagListImport carryOut(TagList list, boolean preview) {
      List<TagListImport.Described> changed = new ArrayList<>();
      int all = 0;
      for (Asset asset : chosen.values()) {
        Map<String, TagList.Tag> own = lines.getOrDefault(asset.key(), Map.of());
        AssetDefinition after = patched(asset, own);
        all += own.size();
        own.forEach((signal, tag) -> describe(asset, after, signal, tag).ifPresent(changed::add));
        if (!preview && !after.equals(asset.definition())) {
          definitions.put(asset.id(), Optional.of(asset), after);
        }
      }
      return new TagListImport(
          changed.size(),
          all - changed.size(),
          skipped,
          changed.stream().limit(TagListImport.MOST_LISTED).toList(),
          list.columns(),
          list.unusedColumns(),
          notes.all());
    }

    private Optional<TagListImport.Described> describe(
        Asset asset, AssetDefinition after, String signal, TagList.Tag tag) {
      SignalDescription was = asset.definition().signal(signal).description();
      SignalDescription now = after.signal(signal).description();
      if (was.unit() != null && !Objects.equals(was.unit(), now.unit())) {
        notes.count(
            "units that change, while no stored value or limit is converted",
            () ->
                "line %d: %s from %s to %s"
                    .formatted(tag.line(), quote(signal), was.unit(), now.unit()));
      }
      return Optional.of(
              new TagListImport.Described(
                  asset.id().asset(),
                  signal,
                  now.displayName(),
                  now.unit(),
                  now.component(),
                  now.limits()))
          .filter(any -> !now.equals(was));
    }
  }

  private static AssetDefinition patched(Asset asset, Map<String, TagList.Tag> lines) {
    ObjectNode patch = JsonNodeFactory.instance.objectNode();
    lines.forEach(
        (signal, tag) -> {
          if (!tag.description().equals(SignalDescription.NONE)) {
            patch.withObjectProperty("signals").set(signal, tag.description().toJson());
          }
        });
    try {
      return patch.isEmpty() ? asset.definition() : asset.definition().with(patch);
    } catch (BadInputException e) {
      throw e.at("with the limits that %s has already".formatted(asset.id().asset()));
    }
  }
}
