package io.m2ad.control.workflow.uploads;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.FileReading;
import io.m2ad.control.asset.FileReadings;
import io.m2ad.control.asset.MachineNames;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.table.Cells;
import io.m2ad.core.table.Machines;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.SeveralMachinesException;
import io.m2ad.core.table.Table;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.RowsMessage;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a file of readings in the way of its asset, which need not exist yet. */
@Singleton
public final class Uploads {
  private static final String MACHINE = "machine";

  private final Assets assets;
  private final FileReadings fileReadings;
  private final SignalCatalog signalCatalog;
  private final MachineNames machineNames;
  private final Settings settings;
  private final Clock clock;

  Uploads(
      Assets assets,
      FileReadings fileReadings,
      SignalCatalog signalCatalog,
      MachineNames machineNames,
      Settings settings,
      Clock clock) {
    this.assets = assets;
    this.fileReadings = fileReadings;
    this.signalCatalog = signalCatalog;
    this.machineNames = machineNames;
    this.settings = settings;
    this.clock = clock;
  }

  /** Of several machines, it takes the one that the settings choose or the asset is named after. */
  public UploadedTable read(AssetId id, UploadedFile file) throws IOException {
    Asset asset = assets.find(id).orElse(null);
    FileReading reading = readingOf(asset);
    Machines machines;
    try {
      UploadedTable table = whole(asset, reading, file, file.given(), List.of());
      machines = table.machines().orElse(null);
      // A machine's own sensors are often called devices.
      if (machines == null
          || table.reading().isOneAsset()
          || machines.column().matches("(?i)device.*")
          || isTag(machines, table.reading())
          || hasSignalsOf(asset, machines)) {
        return table.onlyMachine().map(name -> notingAnothers(name, id, table)).orElse(table);
      }
    } catch (SeveralMachinesException e) {
      machines = new Machines(e.column(), e.machines());
      if (reading.with(file.given()).isOneAsset() || hasSignalsOf(asset, machines)) {
        return whole(
            asset,
            reading,
            file,
            file.given().put("tagColumn", machines.column()),
            List.of(
                "%s, which are read as one asset, with their names before their signals'"
                    .formatted(inWords(machines))));
      }
      if (reading.inherited()
          && signalsOf(asset).anyMatch(Cells.key(machines.column())::equals)
          && !file.given().has("machineColumn")) {
        return merged(asset, reading, file, machines);
      }
    }
    String own = namesake(id, machines);
    return whole(
        asset,
        reading,
        file,
        file.given().put("machineColumn", machines.column()).put(MACHINE, own),
        List.of(
            "%s; only %s is read, as this asset has its name"
                .formatted(inWords(machines), BadInputException.quote(own))));
  }

  /** One machine's part of a file. */
  public UploadedTable read(@Nullable Asset asset, UploadedFile file, String machine)
      throws IOException {
    FileReading reading = readingOf(asset);
    ObjectNode given = file.given().put(MACHINE, machine);
    RememberedSettings remembered = new RememberedSettings(reading, given);
    Table table =
        remembered.readTable(
            used -> {
              // With no machine chosen, one reading serves all that are read alike.
              Table own = file.machines(options(asset, file, used.without(MACHINE))).get(machine);
              return own != null ? own : file.whole(options(asset, file, used));
            });
    return checked(table, reading, given, remembered.notes());
  }

  /**
   * The machines that a file names. Where it needs settings, those are tried of the site's assets
   * that are read from such files.
   */
  public List<String> machinesIn(UploadedFile file, List<Asset> ofSite) throws IOException {
    if (FileReading.NONE.with(file.given()).isOneAsset()) {
      throw BadInputException.ofField(
          FileReading.ONE_ASSET,
          "to read all machines as one asset, name that asset, and upload the file to it");
    }
    List<FileReading> ways = new ArrayList<>(List.of(FileReading.NONE));
    ofSite.stream()
        .map(fileReadings::of)
        .filter(reading -> reading.settings().has(MACHINE))
        .map(reading -> reading.without(MACHINE).without("unit"))
        .distinct()
        .limit(4)
        .forEach(ways::add);
    BadInputException first = null;
    for (FileReading way : ways) {
      try {
        Map<String, Table> machines =
            new RememberedSettings(way, file.given())
                .read(used -> file.machines(options(null, file, used)));
        if (machines.isEmpty()) {
          throw new BadInputException(
              UploadedFile.NAME
                  + ": no column names machines; give ?machineColumn=NAME, or upload it to its"
                  + " asset");
        }
        return List.copyOf(machines.keySet());
      } catch (BadInputException e) {
        first = first == null ? e : first;
      }
    }
    throw requireNonNull(first);
  }

  /** Equal for assets whose files are read alike. */
  public String wayOf(@Nullable Asset asset) {
    return asset == null
        ? ""
        : "%s %s %s"
            .formatted(
                readingOf(asset).without(MACHINE),
                asset.definition().unread(),
                asset.definition().covariates());
  }

  /**
   * Release 0.1.0 took the median of the machines. That goes on, so that a model's inputs do not
   * change, but it is not remembered, so that each upload says it.
   */
  private UploadedTable merged(
      @Nullable Asset asset, FileReading reading, UploadedFile file, Machines machines)
      throws IOException {
    RememberedSettings remembered = new RememberedSettings(reading, file.given().put("wide", true));
    Table table = remembered.readTable(used -> file.whole(options(asset, file, used)));
    return checked(
        table,
        reading,
        file.given(),
        noted(
            List.of(
                "%s. As in release 0.1.0, this asset stores their median, which is no machine's reading. Upload the file to the site for an asset each, or replace this asset's rows with ?machine=%s"
                    .formatted(inWords(machines), machines.names().get(0))),
            remembered));
  }

  private UploadedTable whole(
      @Nullable Asset asset,
      FileReading reading,
      UploadedFile file,
      ObjectNode given,
      List<String> said)
      throws IOException {
    RememberedSettings remembered = new RememberedSettings(reading, given);
    Table table = remembered.readTable(used -> file.whole(options(asset, file, used)));
    return checked(table, reading, given, noted(said, remembered));
  }

  private static List<Notes.Note> noted(List<String> said, RememberedSettings remembered) {
    return Stream.concat(
            said.stream().map(words -> new Notes.Note(words, 0, List.of())),
            remembered.notes().stream())
        .toList();
  }

  private UploadedTable checked(
      Table table, FileReading before, ObjectNode given, List<Notes.Note> notes) {
    if (table.lastTime().isAfter(clock.instant().plus(RowsMessage.CLOCK_SLACK))) {
      throw new BadInputException(
          "%s: its time %s is in the future; if its times are local, name their zone with ?zone="
              .formatted(UploadedFile.NAME, table.lastTime()));
    }
    return new UploadedTable(table, before, given, notes, settings.limit().signalsPerAsset());
  }

  /** One machine's file is easily given to its neighbour. */
  private UploadedTable notingAnothers(String machine, AssetId id, UploadedTable table) {
    return machineNames
        .of(id.site(), assets.ofSite(id.site()))
        .find(machine)
        .filter(other -> !other.id().equals(id))
        .map(
            other ->
                table.noting(
                    "the file names the machine %s, which is the asset %s and not %s; if it is the wrong file, delete its span from this asset's history"
                        .formatted(
                            BadInputException.quote(machine), other.id().asset(), id.asset())))
        .orElse(table);
  }

  private String namesake(AssetId id, Machines machines) {
    MachineNames.Directory directory = machineNames.of(id.site(), assets.ofSite(id.site()));
    List<String> own =
        machines.names().stream()
            .filter(
                name ->
                    directory
                        .find(name)
                        .map(found -> found.id().equals(id))
                        .orElseGet(() -> MachineNames.areAlike(name, id.asset())))
            .toList();
    if (own.size() != 1) {
      throw new ApiException(
          Response.Status.BAD_REQUEST,
          "several-machines",
          "%s: %s. Choose one, as with ?machine=%s, or upload the file to the site for an asset each (POST /sites/%s/history). If they are parts of one machine, give ?%s=true"
              .formatted(
                  UploadedFile.NAME,
                  inWords(machines),
                  machines.names().get(0),
                  id.site(),
                  FileReading.ONE_ASSET));
    }
    return own.get(0);
  }

  private static boolean isTag(Machines machines, FileReading reading) {
    return Cells.key(reading.settings().path("tagColumn").asText())
        .equals(Cells.key(machines.column()));
  }

  private boolean hasSignalsOf(@Nullable Asset asset, Machines machines) {
    Set<String> names = machines.names().stream().map(Cells::key).collect(Collectors.toSet());
    return signalsOf(asset)
        .anyMatch(
            signal ->
                IntStream.range(0, signal.length())
                    .anyMatch(
                        i -> signal.charAt(i) == '/' && names.contains(signal.substring(0, i))));
  }

  /** Under all their names, as keys. */
  private Stream<String> signalsOf(@Nullable Asset asset) {
    return asset == null
        ? Stream.empty()
        : Stream.concat(
                signalCatalog.of(asset).all().stream(), asset.formerNames().keySet().stream())
            .map(Cells::key);
  }

  private static String inWords(Machines machines) {
    return "the column %s names %d machines (%s)"
        .formatted(
            BadInputException.quote(machines.column()),
            machines.names().size(),
            Words.list(machines.names()));
  }

  private FileReading readingOf(@Nullable Asset asset) {
    return Optional.ofNullable(asset).map(fileReadings::of).orElse(FileReading.NONE);
  }

  private static ReadOptions options(
      @Nullable Asset asset, UploadedFile file, FileReading reading) {
    return asset == null
        ? file.options(reading, List.of(), List.of())
        : file.options(
            reading,
            withFormer(asset, asset.definition().unread()),
            withFormer(asset, asset.definition().covariates()));
  }

  private static List<String> withFormer(Asset asset, List<String> signals) {
    return Stream.concat(
            signals.stream(),
            asset.formerNames().entrySet().stream()
                .filter(name -> signals.contains(name.getValue()))
                .map(Map.Entry::getKey))
        .toList();
  }
}
