package io.m2ad.control.workflow.edits;

import static io.m2ad.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.FileReadings;
import io.m2ad.control.asset.MachineNames;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.uploads.UploadedFile;
import io.m2ad.control.workflow.uploads.UploadedTable;
import io.m2ad.control.workflow.uploads.Uploads;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Notes;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Imports a table of several machines, each to its own asset. One with a fault stores nothing. */
@Singleton
public final class SiteImports {
  /** In the place of an asset, it leaves a machine out. */
  private static final String NONE = "none";

  private final Database db;
  private final Assets assets;
  private final Sites sites;
  private final Definitions definitions;
  private final MachineNames machineNames;
  private final FileReadings fileReadings;
  private final Uploads uploads;
  private final HistoryImports historyImports;

  /**
   * What a person says of a file.
   *
   * @param interval of the assets that are made; null for an hour, or the file's if that is longer
   * @param matches the assets that some of its machines are, which is remembered
   */
  public record Plan(
      @Nullable Interval interval,
      Map<String, String> matches,
      boolean preview,
      HistoryImports.Use use) {}

  /** One machine's part of a file, and the asset that it goes to. */
  record Part(String machine, AssetId asset, UploadedTable table) {}

  SiteImports(
      Database db,
      Assets assets,
      Sites sites,
      Definitions definitions,
      MachineNames machineNames,
      FileReadings fileReadings,
      Uploads uploads,
      HistoryImports historyImports) {
    this.db = db;
    this.assets = assets;
    this.sites = sites;
    this.definitions = definitions;
    this.machineNames = machineNames;
    this.fileReadings = fileReadings;
    this.uploads = uploads;
    this.historyImports = historyImports;
  }

  public SiteImport importTable(String site, UploadedFile file, Plan plan) throws IOException {
    List<Part> parts = partsOf(site, file, plan.matches);
    List<String> leftOut =
        plan.matches.entrySet().stream()
            .filter(match -> match.getValue().equals(NONE))
            .map(Map.Entry::getKey)
            .toList();
    Supplier<SiteImport> work =
        () -> {
          sites.lock(site);
          assets.lockAll(site);
          return new SiteImport(
              !plan.preview,
              parts.stream()
                  .map(part -> store(part.machine, part.asset, part.table, plan))
                  .toList(),
              leftOut.isEmpty()
                  ? List.of()
                  : List.of(
                      new Notes.Note("machines left out: " + Words.list(leftOut), 0, List.of())));
        };
    return plan.preview ? db.rehearse(work) : db.write(work);
  }

  /** In the file's order. */
  List<Part> partsOf(String site, UploadedFile file, Map<String, String> matches)
      throws IOException {
    List<Asset> ofSite = assets.ofSite(site);
    Map<String, AssetId> targets = targets(site, ofSite, uploads.machinesIn(file, ofSite), matches);
    Map<String, UploadedTable> tables = read(file, targets, ofSite);
    return targets.entrySet().stream()
        .map(
            target ->
                new Part(
                    target.getKey(),
                    target.getValue(),
                    requireNonNull(tables.get(target.getKey()))))
        .toList();
  }

  /** Those that are read alike come together, so that the file is read once for them. */
  private Map<String, UploadedTable> read(
      UploadedFile file, Map<String, AssetId> targets, List<Asset> ofSite) throws IOException {
    Map<AssetId, Asset> known = ofSite.stream().collect(Collectors.toMap(Asset::id, any -> any));
    Map<String, String> ways = new HashMap<>();
    targets.forEach((machine, id) -> ways.put(machine, uploads.wayOf(known.get(id))));
    Map<String, UploadedTable> tables = new HashMap<>();
    for (String machine :
        targets.keySet().stream()
            .sorted(Comparator.comparing(name -> requireNonNull(ways.get(name))))
            .toList()) {
      tables.put(machine, uploads.read(known.get(targets.get(machine)), file, machine));
    }
    return tables;
  }

  private SiteImport.Machine store(String machine, AssetId id, UploadedTable table, Plan plan) {
    Optional<Asset> before = assets.find(id);
    Asset asset =
        before.orElseGet(
            () ->
                definitions.put(
                    id,
                    before,
                    AssetDefinition.DEFAULT.withInterval(
                        plan.interval != null ? plan.interval : table.fittingInterval())));
    try {
      machineNames.add(asset, machine);
      return new SiteImport.Machine(
          machine,
          id.asset(),
          before.isEmpty(),
          asset.interval().length(),
          historyImports.store(asset, table, plan.use));
    } catch (BadInputException e) {
      throw e.at("the machine " + quote(machine));
    }
  }

  /** Each machine's asset, in the file's order. */
  private Map<String, AssetId> targets(
      String site, List<Asset> ofSite, List<String> machines, Map<String, String> matches) {
    for (String matched : matches.keySet()) {
      if (!machines.contains(matched)) {
        throw BadInputException.ofField(
            "match",
            "the file has no machine %s; it has %s"
                .formatted(quote(matched), Words.list(machines)));
      }
    }
    MachineNames.Directory directory = machineNames.of(site, ofSite);
    Map<String, List<Asset>> chosen =
        ofSite.stream()
            .collect(
                Collectors.groupingBy(
                    asset -> fileReadings.of(asset).settings().path("machine").asText()));
    Map<String, AssetId> targets = new LinkedHashMap<>();
    Map<String, String> taken = new HashMap<>();
    for (String machine : machines) {
      if (NONE.equals(matches.get(machine))) {
        continue;
      }
      List<Asset> choosers = chosen.getOrDefault(machine, List.of());
      String asset =
          Optional.ofNullable(matches.get(machine))
              .or(
                  () ->
                      (choosers.size() == 1
                              ? Optional.of(choosers.get(0))
                              : directory.find(machine))
                          .map(found -> found.id().asset()))
              .orElseGet(() -> nameFor(machine));
      String rival = taken.putIfAbsent(asset, machine);
      Optional<String> fault =
          rival == null
              ? AssetId.fault("asset", asset)
              : Optional.of("it and %s would both be the asset %s".formatted(quote(rival), asset));
      if (fault.isPresent()) {
        throw new BadInputException(
            "the machine %s: %s; name its asset with ?match=%s=ASSET"
                .formatted(quote(machine), fault.get(), machine));
      }
      targets.put(machine, new AssetId(site, asset));
    }
    return targets;
  }

  /** "Kühler 6/A" becomes Kuhler-6-A. */
  private static String nameFor(String machine) {
    return Normalizer.normalize(machine, Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .replaceAll("[^A-Za-z0-9._-]+", "-")
        .replaceAll("^[._-]+|-+$", "");
  }
}
