package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.Architectures;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import io.m2ad.control.platform.store.Connections;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Where;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The control plane's shape: imports go down only, and each table has one owner. */
class LayersTest {
  private static final String ROOT = "io.m2ad.control.";
  private static final Path SOURCES = Path.of("src/main/java/io/m2ad/control");
  private static final JavaClasses MAIN = new ClassFileImporter().importPath("target/classes");
  private static final Pattern USE = Pattern.compile("\\b(FROM|JOIN|INTO|UPDATE) ([a-z_]+)\\b");

  private static final Map<String, String> TABLES =
      Map.ofEntries(
          Map.entry("platform/access", "tokens sessions audit"),
          Map.entry("platform/events", "events"),
          Map.entry(
              "asset",
              "sites assets deleted_assets signals maintenance actions machine_types former_ids"),
          Map.entry("history", "history sources scores late_rows"),
          Map.entry(
              "model",
              "trainings models activations calibrations reviews stuck shifts watch_lists"
                  + " watch_records"),
          Map.entry("alert", "alerts comments work_orders raised_orders fault_patterns"),
          Map.entry("workflow/raising", "order_webhooks"),
          Map.entry("workflow/reports", "report_schedules reports"),
          Map.entry("agent", "agents agent_files agent_configurations subscribers read_as"),
          Map.entry("workflow/warnings", "announced_warnings"),
          Map.entry("workflow/push", "announcements relayed_rows activities"),
          Map.entry("workflow/shares", "site_shares"),
          Map.entry("workflow/archive", "site_imports site_import_parts"),
          Map.entry(
              "workflow/notifications", "receivers notices held_notices deliveries escalations"),
          Map.entry("workflow/retention", "settings"));

  /** They may join their own tables to that of the assets. */
  private static final List<String> FEATURES = List.of("history", "model", "alert", "agent");

  @Test
  void importsGoDownOnlyAndNoFeatureKnowsAnother() {
    String[] features = FEATURES.toArray(String[]::new);
    var layers =
        Architectures.layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture()
            // The main classes of commands, which keep their released names.
            .layer("commands")
            .definedBy(ROOT + "backup", ROOT + "store");
    for (String layer :
        Stream.concat(Stream.of("web", "workflow", "asset", "platform"), Stream.of(features))
            .toList()) {
      layers = layers.layer(layer).definedBy(ROOT + layer + "..");
    }
    for (String feature : features) {
      layers = layers.whereLayer(feature).mayOnlyAccessLayers("asset", "platform");
    }
    layers
        .whereLayer("commands")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("web")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("asset")
        .mayOnlyAccessLayers("platform")
        .whereLayer("platform")
        .mayNotAccessAnyLayer()
        .check(MAIN);
  }

  @Test
  void noPackageIsInACycle() {
    SlicesRuleDefinition.slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void theWebLayerRunsNoStatementAndNoTransaction() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage(ROOT + "web..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Database.class, Where.class, Connections.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("org.jdbi..", "java.sql..")
        .check(MAIN);
  }

  @Test
  void onlyItsOwnerTouchesATable() throws IOException {
    Map<String, String> owners = new HashMap<>();
    TABLES.forEach(
        (owner, tables) ->
            Pattern.compile(" ").splitAsStream(tables).forEach(table -> owners.put(table, owner)));
    assertThat(owners.keySet()).containsExactlyInAnyOrderElementsOf(createdTables());
    Set<String> used = new HashSet<>();
    for (Path file : filesIn(SOURCES)) {
      String owner =
          SOURCES.relativize(file.getParent()).toString().replace(File.separatorChar, '/');
      // The formatter cuts long strings anywhere.
      String text = Files.readString(file).replaceAll("\"\\s*\\+\\s*\"", "");
      USE.matcher(text)
          .results()
          .filter(use -> owners.containsKey(use.group(2)))
          .forEach(
              use -> {
                used.add(use.group(2));
                boolean joinsAssets =
                    FEATURES.contains(owner) && use.group().matches("(FROM|JOIN) assets");
                assertThat(joinsAssets || owner.equals(owners.get(use.group(2))))
                    .as("%s in %s", use.group(), file)
                    .isTrue();
              });
    }
    assertThat(used).isEqualTo(owners.keySet());
  }

  private static List<String> createdTables() throws IOException {
    List<String> tables = new ArrayList<>();
    for (Path migration : filesIn(Path.of("src/main/resources/db"))) {
      Pattern.compile("CREATE TABLE (\\w+)")
          .matcher(Files.readString(migration))
          .results()
          .forEach(table -> tables.add(table.group(1)));
    }
    return tables;
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
