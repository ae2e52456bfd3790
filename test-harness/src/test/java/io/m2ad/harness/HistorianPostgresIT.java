package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.m2ad.cluster.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The agent's own jar against a real PostgreSQL. No receipts come, so its rows stay in its outbox.
 */
class HistorianPostgresIT {
  private static final String SPAN = " WHERE time >= :from AND time < :to";

  @TempDir static Path servers;
  private static Postgres postgres;
  private static EmbeddedBroker broker;
  private static int brokerPort;

  private final Instant thisHour = Instant.now().truncatedTo(ChronoUnit.HOURS);

  @TempDir Path folder;

  @BeforeAll
  static void startServers() throws Exception {
    postgres = Postgres.temporary(servers);
    brokerPort = Ports.freeOnLoopback();
    broker = EmbeddedBroker.start(servers.resolve("broker"), "127.0.0.1", brokerPort, "secret");
  }

  @AfterAll
  static void stopServers() {
    postgres.close();
    broker.close();
  }

  private static String url() {
    return "jdbc:postgresql://127.0.0.1:%d/postgres".formatted(postgres.port());
  }

  private void execute(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url(), "m2ad", "");
        Statement statement = connection.createStatement()) {
      statement.execute(sql.replace("$hour", "timestamptz '" + thisHour + "'"));
    }
  }

  /** PostgreSQL's, as a user has it: a jar beside the agent's. */
  static Path driver() throws Exception {
    return Path.of(
        DriverManager.getDriver("jdbc:postgresql:any")
            .getClass()
            .getProtectionDomain()
            .getCodeSource()
            .getLocation()
            .toURI());
  }

  private static String input(String name, String query, String more) throws Exception {
    return "{type: sql, name: %s, url: '%s', username: m2ad, password: s3cret, driver: '%s', every: 200ms, query: \"%s\", %s}"
        .formatted(name, url(), driver(), query, more);
  }

  /** In a zone that is neither UTC nor the historian's. */
  private Launched agent(List<String> inputs, String... flags) throws IOException {
    Files.writeString(
        folder.resolve("agent.yaml"),
        "{site: plant, source: gateway, grace: 2s, broker: {url: 'tcp://127.0.0.1:%d', username: admin, password: secret}, inputs: %s}"
            .formatted(brokerPort, inputs));
    return new Launched(
        folder,
        Map.of("TZ", "America/Denver"),
        Stream.concat(
                Stream.of(
                    Launched.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-Xmx128m",
                    "-jar",
                    Launched.ROOT.resolve("edge-agent/target/m2ad-edge.jar").toString(),
                    "--config",
                    "agent.yaml"),
                Stream.of(flags))
            .toList());
  }

  private Map<Instant, Double> rows(String asset, String signal) throws IOException {
    Map<Instant, Double> rows = new TreeMap<>();
    Path outbox = folder.resolve("edge-data/outbox").resolve(asset);
    try (Stream<Path> files = Files.isDirectory(outbox) ? Files.list(outbox) : Stream.empty()) {
      for (Path file : files.filter(each -> each.toString().endsWith(".json")).toList()) {
        rows.put(
            Instant.ofEpochSecond(
                Long.parseLong(file.getFileName().toString().replace(".json", ""))),
            new ObjectMapper().readTree(file.toFile()).findPath(signal).asDouble());
      }
    }
    return rows;
  }

  @Test
  void aCheckReadsEachKindOfTimeAndNamesEachMistake() throws Exception {
    execute(
        """
        CREATE TABLE kinds AS SELECT t AS zoned, t AT TIME ZONE 'UTC' AS utc, t AT TIME ZONE 'Asia/Tokyo' AS tokyo,
          (1000 * extract(epoch FROM t))::bigint AS epoch, 10.2::real AS amps FROM (SELECT $hour - interval '1 hour' AS t) one;
        CREATE VIEW timed AS SELECT zoned AS time, amps FROM kinds;
        CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM kinds RETURNING 1'
        """);
    String kind = "SELECT %1$s AS time, amps FROM kinds WHERE %1$s >= :from AND %1$s < :to";
    try (Launched check =
        agent(
            List.of(
                input("a", kind.formatted("zoned"), "asset: a"),
                input("b", kind.formatted("utc"), "asset: b"),
                input("c", kind.formatted("tokyo"), "asset: c, zone: Asia/Tokyo"),
                input("d", kind.formatted("zoned"), "asset: d, zone: Asia/Tokyo"),
                input("e", kind.formatted("epoch"), "asset: e, timeFormat: milliseconds"),
                input(
                    "misspelt",
                    "SELECT time, amps FROM timed" + SPAN + "\\n  AND amsp > 0",
                    "asset: f"),
                input("writing", "SELECT time, wipe() FROM timed" + SPAN, "asset: g"),
                input("unzoned", kind.formatted("tokyo"), "asset: h")),
            "--check",
            "--wait",
            "2m")) {
      await().atMost(Launched.PATIENCE).until(() -> !check.process().isAlive());
      for (String name : List.of("a", "b", "c", "d", "e")) {
        assertThat(check.out())
            .as(check.err())
            .contains(
                "%1$s: ok\n  %1$s amps: 10.2 at %2$s".formatted(name, thisHour.minusSeconds(3600)));
      }
      assertThat(check.out())
          .contains(
              "misspelt: failed: query, line 2, column 7: ERROR: column \"amsp\" does not exist",
              "writing: failed: query: ERROR: cannot execute DELETE in a read-only transaction",
              "unzoned: failed: no good reading came",
              "some rows have times in the future");
      assertThat(check.out() + check.err()).doesNotContain("s3cret");
      assertThat(check.process().exitValue()).isEqualTo(1);
    }
  }

  @Test
  @Tag("long")
  void killsAndAnOutageInMidBackfillLoseAndDoubleNothing() throws Exception {
    int hours = 240;
    execute(
        """
        CREATE TABLE readings AS
          SELECT $hour - interval '242 hours' + n * interval '10 seconds' AS time, tag, (n::bigint * n %% 1009)::float8 AS value, 192 AS quality
          FROM generate_series(0, %d) n, unnest(ARRAY['P7.AMPS', 'P8.AMPS']) tag;
        CREATE INDEX ON readings (time)
        """
            .formatted(360 * hours - 1));
    Map<Instant, Double> means = new TreeMap<>();
    for (int hour = 0; hour < hours; hour++) {
      means.put(
          thisHour.minus(Duration.ofHours(242 - hour)),
          LongStream.range(360L * hour, 360L * hour + 360)
              .map(n -> n * n % 1009)
              .average()
              .orElseThrow());
    }
    // Spans and the look-back end within intervals, where a reading too many or too few shows in
    // the mean.
    List<String> inputs =
        List.of(
            input(
                "history",
                "SELECT r.* FROM readings r, (SELECT pg_sleep(0.1)) slow" + SPAN,
                "from: 11d, window: 97m, lookBack: 37m, signals: [{tag: P7.AMPS, asset: p7, signal:"
                    + " a, summaries: [mean]}, {tag: P8.AMPS, asset: p8, signal: a, summaries:"
                    + " [mean]}]"));
    Path journal = folder.resolve("edge-data/open-intervals");
    for (int kill = 0; kill < 2; kill++) {
      try (Launched killed = agent(inputs)) {
        killed.awaitOutputOnError("history: filling in history since");
        long size = Files.size(journal);
        await().atMost(Launched.PATIENCE).until(() -> Files.size(journal) > size + 20_000);
        assertThat(killed.err()).doesNotContain("history is filled in");
      }
    }
    try (Launched agent = agent(inputs)) {
      agent.awaitOutputOnError("history: filling in history since");
      postgres.service().close();
      agent.awaitOutputOnError("cannot connect");
      // Longer than the grace, so that an interval that is half read would close.
      await().during(Duration.ofSeconds(4)).until(() -> rows("p7", "a-mean").isEmpty());
      postgres.service().start();
      agent.awaitOutputOnError("history is filled in");
      execute(
          "INSERT INTO readings VALUES ($hour - interval '90 minutes', 'P7.AMPS', 7, 192), ($hour -"
              + " interval '90 minutes', 'P8.AMPS', 7, 192)");
      means.put(thisHour.minus(Duration.ofHours(2)), 7.0);
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> rows("p7", "a-mean").size() > hours && rows("p8", "a-mean").size() > hours);
      for (String asset : List.of("p7", "p8")) {
        assertThat(rows(asset, "a-mean"))
            .containsOnlyKeys(means.keySet())
            .allSatisfy(
                (time, mean) ->
                    assertThat(mean)
                        .as("%s", time)
                        .isBetween(means.get(time) - 1e-6, means.get(time) + 1e-6));
      }
      assertThat(agent.err()).doesNotContain("came after its interval", "s3cret");
    }
  }
}
