package io.m2ad.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.io.BinaryWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.zip.ZipFile;

/**
 * Each stored format, by the constant that has its version, and how to find it in a set's bytes.
 */
final class StoredFormats {
  /** It stands for the number of the newest migration. */
  static final String DATABASE = "control-plane db/V*.sql";

  /** Gives the versions that a set holds, and none if it has no such data. */
  interface Finder {
    List<?> versionsIn(FixtureSet set) throws Exception;
  }

  static final Map<String, Finder> ALL =
      Map.ofEntries(
          entry(DATABASE, StoredFormats::ofTheDatabase),
          entry("scoring ModelFile.FORMAT_VERSION", numberAt("model.m2ad", Long.BYTES)),
          entry("scoring ModelFile.OLDEST_VERSION", numberAt("model.m2ad", Long.BYTES)),
          entry("scoring Scorer.STATE_VERSION", numberAt("models/settings/scorer-state", 0)),
          entry("cli BackupFile.FORMAT", field("backup.zip", "m2ad-backup.json", "format")),
          entry("process BrokerLogin.VERSION", StoredFormats::ofTheLogins),
          entry("control-plane ArchiveManifest.FORMAT", ofTheArchive("format")),
          entry("control-plane ArchiveManifest.VERSION", ofTheArchive("version")),
          entry("flink-job AssetState.VERSION", inTheJob("state", 0)),
          entry("flink-job AssetState.EPISODE_VERSION", inTheJob("state", 1)),
          entry("flink-job AssetState.SETTINGS_VERSION", inTheJob("settings", 0)),
          entry("flink-job StoredRows.NAMES_VERSION", inTheJob("settings", 1)),
          entry("flink-job StoredReadAs.VERSION", inTheJob("settings", 2)),
          entry("flink-job StoredRows.IN_ORDER_VERSION", inTheJob("window", key -> true)),
          entry("flink-job StoredRows.WITH_NAMES_VERSION", inTheJob("window", key -> true)),
          entry("flink-job HeldMessages.VERSION", inTheJob("held", 0)),
          entry("flink-job ModelParts.VERSION", inTheJob("model_parts", -1)),
          entry("flink-job MqttSource.VERSION", set -> savepointOf(set).sourceVersions()),
          entry("edge-agent Journal.VERSION", numberAt("edge-data/open-intervals", 0)),
          entry("edge-agent Journal.OLDEST_VERSION", numberAt("edge-data/open-intervals", 0)),
          entry("edge-agent AgentLogins.VERSION", numberAt("site/edge-data/logins", 0)),
          entry("edge-agent Resending.VERSION", numberAt("site/edge-data/delivered/state", 0)),
          entry("edge-agent FollowedFile.VERSION", position("edge-data", "log", "open.csv")),
          entry("edge-agent Place.VERSION", position("site/edge-data", "historian", "place")),
          entry(
              "edge-agent SessionGaps.VERSION",
              position("site/edge-data", "meters", "press/force")));

  private static final ObjectMapper JSON = new ObjectMapper();

  private StoredFormats() {}

  private static Map.Entry<String, Finder> entry(String constant, Finder finder) {
    return Map.entry(constant, finder);
  }

  private interface Reader {
    List<?> versionsIn(Path file) throws Exception;
  }

  private static Finder in(String name, Reader reader) {
    return set -> {
      Path file = set.folder().resolve(name);
      return Files.exists(file) ? reader.versionsIn(file) : List.of();
    };
  }

  private static Finder numberAt(String name, int offset) {
    return in(name, file -> List.of(ByteBuffer.wrap(Files.readAllBytes(file)).getInt(offset)));
  }

  private static Finder field(String name, String entry, String field) {
    return in(
        name,
        file -> {
          try (ZipFile zip = new ZipFile(file.toFile())) {
            return List.of(JSON.readTree(zip.getInputStream(zip.getEntry(entry))).get(field));
          }
        });
  }

  private static Finder ofTheArchive(String field) {
    return field("site/archive-csv.zip", "manifest.json", field);
  }

  private static List<?> ofTheLogins(FixtureSet set) throws Exception {
    return in(BrokerLogin.FILE, file -> List.of(JSON.readTree(file.toFile()).get("version")))
        .versionsIn(set);
  }

  private static List<?> ofTheDatabase(FixtureSet set) throws IOException, SQLException {
    return FixtureDatabase.inBackup(set.backup(), file -> List.of(FixtureDatabase.version(file)));
  }

  private static SavepointContent savepointOf(FixtureSet set) throws Exception {
    return SavepointContent.read(set.folder().resolve("savepoint"));
  }

  private static Finder inTheJob(String part, long key) {
    return inTheJob(part, found -> found == key);
  }

  private static Finder inTheJob(String part, LongPredicate key) {
    return set ->
        savepointOf(set).entries().stream()
            .filter(entry -> entry.part().equals(part) && key.test(entry.key()))
            .map(SavepointContent.Entry::version)
            .toList();
  }

  /**
   * In an agent's journal, a position follows the names of its input and its part, and its size.
   */
  private static Finder position(String data, String input, String part) {
    String names =
        new String(new BinaryWriter().putString(input).putString(part).toBytes(), ISO_8859_1);
    return in(
        data + "/open-intervals",
        file -> {
          byte[] journal = Files.readAllBytes(file);
          int start = new String(journal, ISO_8859_1).indexOf(names);
          return start < 0
              ? List.of()
              : List.of(ByteBuffer.wrap(journal).getInt(start + names.length() + Integer.BYTES));
        });
  }
}
