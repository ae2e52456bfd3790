package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.control.asset.AssetTables;
import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.archive.ArchiveLayout;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSetMetaData;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each table and column is in a site's archive, or is listed here with why it is not. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class ArchiveCoverageTest {
  private static final Map<String, String> TABLES_LEFT_OUT =
      Map.of(
          "secrets, and who may use the server",
              "tokens sessions subscribers agents agent_files agent_configurations receivers"
                  + " order_webhooks",
          "of the whole server", "audit settings site_shares site_imports site_import_parts",
          "messages on their way, and who was told",
              "events announcements relayed_rows activities notices deliveries held_notices"
                  + " escalations announced_warnings",
          "where this server sends the rows of a name", "deleted_assets former_ids",
          "what this server has sent to its receivers, and when it does so",
              "reports report_schedules");

  private static final Map<String, String> COLUMNS_LEFT_OUT =
      Map.of(
          "this database's own keys, and the site that is imported to",
          "sites.id sites.name machine_types.id assets.id assets.site signals.number actions.id"
              + " comments.id work_orders.id",
          "what this server's job, intake and reviewer have seen",
          "assets.active_version assets.held_version assets.restarts assets.refusal"
              + " assets.review_at assets.calm_rows_before assets.calm_scores_before"
              + " assets.calm_silence_millis trainings.runner sources.advanced_at"
              + " sources.passed_at",
          "what this server has yet to do for an alert",
          "alerts.unsent alerts.appraisal_due alerts.waiting_since",
          "they follow from other columns",
          "alerts.position alerts.shared_by history.numbers models.has_estimator",
          "they are exported in another shape",
          "history.signal_values scores.sensors models.file");

  @Inject ArchiveLayout layout;
  @Inject Database db;

  private static List<String> namesIn(Map<String, String> byReason) {
    return byReason.values().stream().flatMap(Pattern.compile(" ")::splitAsStream).toList();
  }

  private Map<String, List<ArchiveColumn>> exported() {
    Map<String, List<ArchiveColumn>> tables = new HashMap<>();
    Stream.concat(
            Stream.of(AssetTables.SITE, AssetTables.TYPES, AssetTables.ASSETS),
            layout.records().stream())
        .forEach(table -> tables.put(table.stored(), table.columns()));
    layout.series().forEach(table -> tables.put(table.stored(), table.columns()));
    return tables;
  }

  @Test
  void noTableIsForgotten() throws IOException {
    List<String> created = new ArrayList<>();
    try (Stream<Path> migrations = Files.list(Path.of("src/main/resources/db"))) {
      for (Path migration : migrations.toList()) {
        Pattern.compile("CREATE TABLE (\\w+)")
            .matcher(Files.readString(migration))
            .results()
            .forEach(table -> created.add(table.group(1)));
      }
    }
    created.removeAll(exported().keySet());
    assertThat(created)
        .as("the tables that ArchiveLayout lacks")
        .containsExactlyInAnyOrderElementsOf(namesIn(TABLES_LEFT_OUT));
  }

  @Test
  void noColumnIsForgotten() {
    List<String> lacking = new ArrayList<>();
    exported()
        .forEach(
            (table, columns) ->
                columnsOf(table).stream()
                    .filter(name -> !name.equals("asset_id"))
                    .filter(
                        name -> columns.stream().noneMatch(column -> column.stored().equals(name)))
                    .forEach(name -> lacking.add(table + "." + name)));
    assertThat(lacking)
        .as("the columns that the archive's tables lack")
        .containsExactlyInAnyOrderElementsOf(namesIn(COLUMNS_LEFT_OUT));
  }

  @Test
  void theManualNamesEachTableAndColumn() throws IOException {
    List<String> manual = Files.readAllLines(Path.of("../docs/reference/site-archives.md"));
    Stream.concat(
            Stream.of(AssetTables.SITE, AssetTables.TYPES, AssetTables.ASSETS),
            layout.records().stream())
        .forEach(
            table ->
                assertThat(manual)
                    .filteredOn(line -> line.startsWith("| `" + table.name() + "` |"))
                    .as(table.name())
                    .singleElement()
                    .asString()
                    .contains(
                        table.columns().stream()
                            .map(column -> "`" + column.name() + "`")
                            .toList()));
    layout
        .series()
        .forEach(
            table ->
                assertThat(String.join("\n", manual))
                    .contains(
                        table.columns().stream()
                            .map(column -> "`" + column.name() + "`")
                            .toList()));
  }

  private List<String> columnsOf(String table) {
    return db.select("SELECT * FROM " + table + " LIMIT 0")
        .scanResultSet(
            (rows, context) -> {
              try (context) {
                ResultSetMetaData shape = rows.get().getMetaData();
                List<String> names = new ArrayList<>();
                for (int i = 1; i <= shape.getColumnCount(); i++) {
                  names.add(shape.getColumnName(i));
                }
                return names;
              }
            });
  }
}
