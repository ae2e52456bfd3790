package io.m2ad.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.protocol.RowsMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CollectorTest {
  private static final Instant TEN = Instant.parse("2026-03-01T10:00:00Z");
  private static final Instant ELEVEN = TEN.plusSeconds(3600);
  private static final Instant LATER = Instant.parse("2026-04-01T00:00:00Z");

  @TempDir Path folder;
  private Outbox outbox;

  private Collector open(Instant now, String... extra) throws IOException {
    Files.writeString(
        folder.resolve("agent.yaml"),
        """
        site: plant
        source: gateway
        broker: {url: "tcp://127.0.0.1:1"}
        inputs:
          - {type: csv, path: pump.csv, asset: pump, signals: {x: motor/1/mean}}
        """
            + String.join("\n", extra));
    EdgeConfig config = EdgeConfig.read(folder.resolve("agent.yaml"));
    outbox = new Outbox(config.dataDir());
    return new Collector(config, outbox, now);
  }

  private void append(String file, String text) throws IOException {
    Files.writeString(
        folder.resolve(file),
        text.replace("@", "2026-03-01T"),
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  private Map<Instant, Double> medians() throws IOException {
    Map<Instant, Double> medians = new TreeMap<>();
    for (Instant time : outbox.times("pump")) {
      medians.put(
          time,
          outbox.read("pump", time).orElseThrow().rows().get(0).numbers().get("motor/1/mean"));
    }
    return medians;
  }

  @Test
  void anIntervalClosesWhenReadingsPassItsGraceAndAHalfWrittenLineWaits() throws IOException {
    Collector collector = open(LATER);
    collector.collect(LATER);
    append("pump.csv", "time,x\n@10:00,1\n@11:00,50\n@10:59,2\n@10:30,1");
    collector.collect(LATER);
    assertThat(medians()).isEmpty();
    append("pump.csv", "00\n@11:01,50\n");
    collector.collect(LATER);
    assertThat(medians()).isEqualTo(Map.of(TEN, 2.0));
  }

  @Test
  void aQuietInputsIntervalClosesByTheClockAndALateReadingChangesNothing() throws IOException {
    Collector collector = open(TEN);
    append("pump.csv", "time,x\n@10:00,1\n");
    collector.collect(TEN);
    collector.collect(ELEVEN.plusSeconds(59));
    assertThat(medians()).isEmpty();
    collector.collect(ELEVEN.plusSeconds(60));
    outbox.remove("pump", outbox.times("pump").first());
    append("pump.csv", "@10:30,9\n");
    collector.collect(LATER);
    collector.collect(LATER.plusSeconds(100));
    assertThat(medians()).isEmpty();
  }

  @Test
  void aCrashLosesAndDoublesNoReading() throws IOException {
    append("pump.csv", "time,x\n@10:00,7\n@11:00,1\n@11:10,2\n");
    Collector crashed = open(LATER);
    crashed.collect(LATER);
    append("pump.csv", "@11:20,3\n");
    crashed.collect(LATER);
    append("pump.csv", "@11:30,4\n@12:30,0\n");
    open(LATER).collect(LATER);
    assertThat(medians()).isEqualTo(Map.of(TEN, 7.0, ELEVEN, 2.5));
  }

  @Test
  void badLinesBadCellsAndAFutureReadingDoNotHoldUpTheRest() throws IOException {
    append(
        "pump.csv",
        "time,x\n@10:00,1\nnonsense\n@10:05,1e999\n2099-01-01T00:00,5\n"
            + "y".repeat(3 << 20)
            + "\n@10:10,3\n@11:30,0\n");
    Collector collector = open(LATER);
    for (boolean more = true; more; ) {
      more = collector.collect(LATER);
    }
    assertThat(medians()).isEqualTo(Map.of(TEN, 2.0));
  }

  @Test
  void aDeadSensorOrALongNoteCostsOnlyItsOwnCell() throws IOException {
    append("pump.csv", "time,x,dead,note\n@10:00,1,-nan," + "n".repeat(300) + "\n@11:30,0,-nan,\n");
    open(LATER).collect(LATER);
    assertThat(medians()).isEqualTo(Map.of(TEN, 1.0));
  }

  @Test
  void readingsAheadOfASlowClockAreKeptUntilItIsRight() throws IOException {
    append("pump.csv", "time,x\n@10:00,1\n@11:00,2\n");
    Collector collector = open(Instant.EPOCH);
    collector.collect(Instant.EPOCH);
    collector.collect(LATER);
    assertThat(medians()).isEqualTo(Map.of(TEN, 1.0, ELEVEN, 2.0));
  }

  @Test
  void anUnreadableInputIsWaitedForAWhile() throws IOException {
    Collector collector = open(LATER, "  - {type: csv, path: unmounted.csv, asset: pump}");
    append("pump.csv", "time,x\n@10:00,1\n");
    collector.collect(LATER);
    collector.collect(LATER.plusSeconds(600));
    assertThat(medians()).isEmpty();
    collector.collect(LATER.plusSeconds(1000));
    assertThat(medians()).isEqualTo(Map.of(TEN, 1.0));
  }

  @Test
  void aReplacedFileIsReadFromItsStartWithItsOwnHeader() throws IOException {
    Collector collector = open(LATER);
    append("pump.csv", "time,x\n@10:00,1\n");
    collector.collect(LATER);
    Files.delete(folder.resolve("pump.csv"));
    append("pump.csv", "time;other;x\n@10:30;9;3\n@11:30;9;0\n");
    collector.collect(LATER);
    assertThat(medians()).isEqualTo(Map.of(TEN, 2.0));
  }

  @Test
  void anAssetWithTwoFilesWaitsForTheSlowerOne() throws IOException {
    Collector collector = open(LATER, "  - {type: csv, path: more.csv, asset: pump}");
    append("pump.csv", "time,x\n@10:00,1\n@12:00,1\n");
    collector.collect(LATER);
    append("more.csv", "time,mode\n@10:00,run\n@12:00,run\n");
    collector.collect(LATER);
    assertThat(outbox.read("pump", TEN).orElseThrow().rows())
        .containsExactly(
            new RowsMessage.Values(TEN, Map.of("motor/1/mean", 1.0), Map.of("mode", "run")));
  }

  @Test
  void aChangeOfIntervalKeepsWhatWasOpen() throws IOException {
    append("pump.csv", "time,x\n@10:00,1\n");
    try (Collector hourly = open(LATER)) {
      hourly.collect(LATER);
    }
    open(LATER, "interval: 5m").collect(LATER);
    assertThat(medians()).isEqualTo(Map.of(TEN, 1.0));
  }

  @Test
  void damagedStateIsNamedAndKept() throws IOException {
    open(LATER).close();
    Path state = folder.resolve("edge-data/open-intervals");
    Files.write(state, new byte[] {0, 0, 0, 7});
    assertThatThrownBy(() -> open(LATER))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(state + ": it has format version 7");
    assertThat(state).hasSize(4);
  }
}
