package io.m2ad.edge.input.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Opened;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Instant;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against SQLite, whose driver is loaded from its jar as a user's would be. */
class SqlInputTest {
  private static final String SPAN = " WHERE time >= :from AND time < :to";

  private final long now = Instant.now().getEpochSecond();

  @TempDir Path folder;

  private static Path jar() throws Exception {
    return Path.of(
        Class.forName("org.sqlite.JDBC", false, SqlInputTest.class.getClassLoader())
            .getProtectionDomain()
            .getCodeSource()
            .getLocation()
            .toURI());
  }

  private String url() {
    return "jdbc:sqlite:" + folder.resolve("plant.db");
  }

  private void execute(String sql) throws Exception {
    try (Connection connection = DriverJars.at(jar()).connect(url(), new Properties());
        Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql.replace("NOW", Long.toString(now)));
    }
  }

  private String yaml(String query, String more) throws Exception {
    return "{type: sql, url: '%s', driver: '%s', every: 100ms, timeFormat: seconds, query: \"%s\", %s}"
        .formatted(url(), jar(), query, more);
  }

  @Test
  void aLongResultFeedsSeveralAssetsAndGoesOnFromItsPlace() throws Exception {
    execute(
        """
        CREATE TABLE r (time, tag, value, quality);
        INSERT INTO r VALUES (NOW - 100000, 'P7.AMPS', 100, 192), (NOW - 60, 'p7.amps', 110, 192.0),
          (NOW - 50, 'P7.AMPS', 999, 0), (NOW - 60, 'P8.MODE', 'run', NULL), (NOW - 60, 'OTHER', 1, 192)
        """);
    String yaml =
        yaml(
            "SELECT * FROM r" + SPAN + ";",
            "from: 2d, signals: [{tag: P7.AMPS, asset: p7, signal: amps, scale: 0.5}, {tag:"
                + " P8.MODE, asset: p8, signal: mode}]");
    Map<String, byte[]> positions;
    try (Opened first = new Opened(folder, yaml)) {
      first.awaitValues("amps", 50.0, 55.0, "bad");
      assertThat(first.values("mode")).containsExactly("run");
      assertThat(first.readings).hasSize(4);
      assertThat(first.settings.assets()).containsExactlyInAnyOrder("p7", "p8");
      positions = first.input.positions();
    }
    execute("INSERT INTO r VALUES (NOW - 70, 'P7.AMPS', 120, 'Good')");
    try (Opened second = new Opened(folder, yaml, positions)) {
      second.awaitValues("amps", 60.0);
      assertThat(second.readings).hasSize(1);
      assertThat(second.faults).isEmpty();
    }
  }

  @Test
  void aWideResultNamesItsMachines() throws Exception {
    execute(
        """
        CREATE TABLE w (id, time, pump, amps, temp);
        INSERT INTO w VALUES (1, NOW - 60, 'p7', 10, NULL), (2, NOW - 50, 'p8', 11, 50), (3, NOW - 40, 'no/name', 12, 51)
        """);
    try (Opened opened =
        new Opened(
            folder,
            yaml("SELECT * FROM w" + SPAN, "machineColumn: pump, ignore: [id], hold: temp"))) {
      opened.awaitValues("amps", 10.0, 11.0);
      execute("UPDATE w SET temp = 49 WHERE id = 1");
      opened.awaitValues("temp", 50.0, 49.0);
      assertThat(opened.readings)
          .extracting(reading -> reading.target().asset())
          .containsExactly("p7", "p8", "p8", "p7");
      assertThat(opened.faults).singleElement().asString().contains("no/name");
      assertThat(opened.settings.targetOf("p7", "temp").orElseThrow().meaning().hold()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT time, amsp FROM w WHERE time >= :from AND time < :to      | no such column: amsp
          SELECT time AS t, amps FROM w WHERE time >= :from AND time < :to | timeColumn: the answer has no column "time"; it has "amps", "t"
          SELECT time, 1 AS temp FROM w WHERE time >= :from AND time < :to | signals: the answer has no column "amps"
          SELECT time - 7200 AS time, amps FROM w WHERE w.time >= :from AND w.time < :to | outside the span that was asked for
          SELECT char(120) AS time, amps FROM w WHERE w.time >= :from AND w.time < :to | no row can be used: the column "time": "x" is not a time
          WITH n AS (SELECT 1) DELETE FROM w WHERE time >= :from AND time < :to RETURNING * | readonly
          """)
  void aWrongQueryFailsAndChangesNothing(String query, String words) throws Exception {
    execute("CREATE TABLE w (time, amps); INSERT INTO w VALUES (NOW - 60, 10)");
    String signals = "asset: pump, signals: [{column: amps}]";
    Map<String, byte[]> positions;
    try (Opened wrong = new Opened(folder, yaml(query, signals))) {
      wrong.awaitTrouble(words);
      assertThat(wrong.readings).isEmpty();
      assertThat(wrong.input.isWaiting()).isTrue();
      positions = wrong.input.positions();
    }
    try (Opened right = new Opened(folder, yaml("SELECT * FROM w" + SPAN, signals), positions)) {
      right.awaitValues("amps", 10.0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT * FROM w   | DELETE FROM w            | query: line 1, column 1: it starts with "DELETE"
          :to               | :to;\\n DROP TABLE w     | query: line 2, column 2: a second statement starts here
          :to               | :until                   | query: line 1, column 48: ":until" is not one of the parameters
          :to               | ?                        | "?" is not one of the parameters
          :to               | ':to'                    | it needs both :from and :to, without quotes
          :to               | :to AND a = 'b           | column 60: the ' here is never closed
          plant.db          | plant.db?password=s3cret | url: it holds a password
          jdbc:sqlite:      | jdbc:mysql://me:s3cret@h | url: it holds a password
          jdbc:sqlite:      | postgres://              | url: it is not a JDBC address
          .jar              | .none                    | no such file
          asset: pump       | asset: pump, from: May   | from: "May" is not a date such as
          asset: pump       | asset: pump, window: 0s  | window: it must be at least 1s
          asset: pump       | asset: pump, machineColumn: m | asset: "machineColumn" names each row's asset already
          asset: pump       | asset: pump, signals: [{tag: a}, {tag: A}] | signals[1].tag: "A" is listed twice
          asset: pump       | zone: UTC                | asset: give an "asset", a "machineColumn", or a list
          """)
  void wrongSettingsAreRefusedWithTheirPlace(String right, String wrong, String words)
      throws Exception {
    String yaml = yaml("SELECT * FROM w" + SPAN, "asset: pump").replace(right, wrong);
    assertThatThrownBy(() -> new Opened(folder, yaml))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void parametersAreFoundOutsideTextAndRemarksAlone() {
    Query query =
        Query.parse("-- :to?\n(SELECT 'a:from;' , b::text /* ; */ WHERE t < :TO AND t >= :from)");
    assertThat(query.sql())
        .isEqualToIgnoringWhitespace(
            "-- :to?\n(SELECT 'a:from;' , b::text /* ; */ WHERE t < ? AND t >= ?)");
    assertThat(query.isEnd()).containsExactly(true, false);
  }

  @Test
  void aDriverHasItsOwnClassLoaderAndMustFitTheAddress() throws Exception {
    assertThatThrownBy(() -> DriverJars.at(jar()).loader().loadClass(Query.class.getName()))
        .isInstanceOf(ClassNotFoundException.class);
    assertThatThrownBy(() -> DriverJars.at(Files.writeString(folder.resolve("a.jar"), "text")))
        .hasMessageEndingWith("a.jar: it is not a jar file");
    try (Opened opened =
        new Opened(
            folder, yaml("SELECT 1" + SPAN, "asset: pump").replace("jdbc:sqlite", "jdbc:other"))) {
      opened.awaitTrouble("url: the driver org.sqlite.JDBC does not take this address");
    }
  }

  @Test
  void aQueryThatNeverEndsIsGivenUp() throws Exception {
    execute("CREATE TABLE w (time, amps)");
    String endless =
        "WITH RECURSIVE n(time) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT time FROM n" + SPAN;
    try (Opened opened = new Opened(folder, yaml(endless, "asset: pump, timeout: 1s"))) {
      opened.awaitTrouble("no whole answer within the \"timeout\" of 1 s");
    }
  }
}
