package io.m2ad.control.asset;

import static io.m2ad.control.platform.archive.ArchiveColumn.definition;
import static io.m2ad.control.platform.archive.ArchiveColumn.flag;
import static io.m2ad.control.platform.archive.ArchiveColumn.integer;
import static io.m2ad.control.platform.archive.ArchiveColumn.json;
import static io.m2ad.control.platform.archive.ArchiveColumn.moment;
import static io.m2ad.control.platform.archive.ArchiveColumn.nameOf;
import static io.m2ad.control.platform.archive.ArchiveColumn.rowTime;
import static io.m2ad.control.platform.archive.ArchiveColumn.text;
import static io.m2ad.control.platform.archive.ArchiveColumn.whole;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.control.platform.archive.Documents;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.Retraining;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.LevelChange;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** How a site's archive has the sites, machine types and assets, and the assets' own tables. */
public final class AssetTables {
  public static final ArchiveTable SITE =
      ArchiveTable.of(
              "sites",
              "id",
              text("retraining", document -> Retraining.from(Documents.fields(document))),
              text("time_zone", AssetTables::checkZone))
          .named("site")
          .where("name = ?");

  public static final ArchiveTable TYPES =
      ArchiveTable.of(
              "machine_types",
              "",
              nameOf("name", "machine type"),
              flag("across_sites"),
              definition())
          .where("name IN (SELECT machine_type FROM assets WHERE site = ?)");

  public static final ArchiveTable ASSETS =
      ArchiveTable.of(
              "assets",
              "",
              nameOf("name", "asset").named("asset"),
              text("machine_type").optional(),
              integer("intended_version").named("model_version").optional(),
              flag("pinned"),
              rowTime("last_scored").optional(),
              moment("retired_at").optional(),
              flag("self_registered"),
              text("definition", AssetTables::checkDefinition),
              text("profile", AssetTables::checkProfile),
              json("tags", new TypeReference<Map<String, String>>() {}),
              json("known_as", new TypeReference<List<String>>() {}),
              json("former_names", new TypeReference<Map<String, String>>() {}),
              text("reading", AssetTables::checkReading),
              json("level_changes", new TypeReference<List<LevelChange>>() {}),
              whole("levels_accepted").optional())
          .where("site = ?");

  /** An archive names each signal, so it has none of the numbers of merged and removed ones. */
  private static final ArchiveTable SIGNALS =
      ArchiveTable.of(
              "signals",
              "number",
              text("name").named("signal"),
              text("source").optional(),
              rowTime("on_trial_since").optional())
          .where(
              "asset_id = ? AND name <> '' AND NOT EXISTS (SELECT 1 FROM signals later WHERE"
                  + " later.asset_id = signals.asset_id AND later.name = signals.name AND"
                  + " later.number > signals.number)")
          .onImport((line, arrival) -> line.put("number", arrival.line() - 1));

  public static final ArchiveTable MAINTENANCE =
      ArchiveTable.of(
              "maintenance",
              "id",
              rowTime("from_time").named("from"),
              rowTime("to_time").named("to").optional(),
              flag("pause"),
              text("note").optional())
          .numbered("window")
          .onExport(
              (line, owner) -> {
                if (line.whole("to_time") == Journal.OPEN.getEpochSecond()) {
                  line.put("to_time", null);
                }
              })
          .onImport(
              (line, arrival) -> {
                line.put(
                    "to_time",
                    Objects.requireNonNullElse(line.get("to_time"), Journal.OPEN.getEpochSecond()));
                if (line.whole("to_time") < line.whole("from_time")) {
                  throw new BadInputException("the window ends before it begins");
                }
              });

  private static final ArchiveTable ACTIONS =
      ArchiveTable.of(
          "actions",
          "id",
          moment("taken_at"),
          rowTime("row_time").optional(),
          flag("automatic"),
          text("action"),
          text("reason"));

  public static final List<ArchiveTable> OF_AN_ASSET = List.of(SIGNALS, MAINTENANCE, ACTIONS);

  private AssetTables() {}

  private static void checkZone(String zone) {
    if (!Sites.zoneNamed(zone).getId().equals(zone)) {
      throw new BadInputException("write it as " + Sites.zoneNamed(zone));
    }
  }

  private static void checkProfile(String document) {
    var unused =
        Documents.read(document, new TypeReference<Profile>() {}).with(Documents.fields(document));
  }

  private static void checkDefinition(String document) {
    for (String source : AssetDefinition.from(Documents.fields(document)).sources()) {
      AssetId.fault("source", source)
          .ifPresent(
              fault -> {
                throw BadInputException.ofField("sources", fault);
              });
    }
  }

  private static void checkReading(String document) {
    Fields stored = Documents.fields(document);
    var unused =
        new FileReading(
                stored.object("settings").toJson(),
                stored.object("shown").toJson(),
                stored.flag("inherited").orElse(false))
            .options();
  }
}
