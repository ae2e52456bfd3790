package io.m2ad.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.broker.Listener;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Reading;
import io.m2ad.edge.input.Target;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.link.Broker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** A collector with scripted inputs and clocks that the test moves. */
final class Rig {
  static final Instant TEN = Instant.parse("2026-03-01T10:00:00Z");
  static final Target X = Target.plain("pump", "x");
  static final Target Y = Target.plain("pump", "y");

  final Script first = new Script("first");
  final Script second = new Script("second");
  final Path folder;
  List<InputSettings> inputs = List.of(first);
  Interval interval = Interval.HOUR;
  ZoneId days = ZoneOffset.UTC;
  Function<String, Executor> threads = name -> Runnable::run;
  Instant wall;
  Outbox outbox;
  Collector collector;
  private long steady;

  /** Gives what a test has put into it. */
  static final class Script implements InputSettings, Input {
    final List<Reading> waiting = new ArrayList<>();
    final String name;
    boolean more;
    boolean broken;
    boolean isFile;
    boolean isKept;
    long completeUntil = Long.MAX_VALUE;
    List<Target> targets = List.of(X);

    Script(String name) {
      this.name = name;
    }

    /** At so many minutes after ten. */
    Script sample(Target target, double minutes, Object value) {
      waiting.add(Reading.of(target, Reading.Kind.SAMPLE, at(minutes).toEpochMilli(), value));
      return this;
    }

    void now(Target target, Reading.Kind kind, Object value) {
      waiting.add(Reading.of(target, kind, Reading.NOW, value));
    }

    @Override
    public boolean poll(Listener listener, long steadyMillis) {
      if (broken) {
        throw new IllegalStateException("a fault that the test has put here");
      }
      waiting.forEach(listener::reading);
      waiting.clear();
      return more;
    }

    @Override
    public long completeUntil() {
      return completeUntil;
    }

    @Override
    public boolean canWait() {
      return isFile;
    }

    @Override
    public boolean missesNothing() {
      return isFile || isKept;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public List<Target> targets() {
      return targets;
    }

    @Override
    public Input open(Context context) {
      return this;
    }

    @Override
    public String trouble() {
      return null;
    }

    @Override
    public void close() {}
  }

  Rig(Path folder) {
    this.folder = folder;
  }

  static Instant at(double minutes) {
    return TEN.plusMillis(Math.round(60_000 * minutes));
  }

  /** Takes an input from its entry in an agent's file. */
  Rig with(String yaml) {
    inputs = List.of(InputTypes.read(fieldsOf(yaml), folder));
    return this;
  }

  /** One of the pump's signals, from its fields in an agent's file. */
  static Target target(String fields) {
    return Target.from(fieldsOf("{" + fields + "}"), fieldsOf("{asset: pump}"), "x");
  }

  private static Fields fieldsOf(String yaml) {
    return Fields.parse(new YAMLMapper(), yaml.getBytes(UTF_8));
  }

  /** The outbox, as a table gives its rows. */
  List<Row> all() throws IOException {
    List<Row> rows = new ArrayList<>();
    for (Instant time : outbox.times("pump")) {
      RowsMessage.Values row = outbox.read("pump", time).orElseThrow().rows().get(0);
      rows.add(new Row(time, row.numbers(), row.texts()));
    }
    return rows;
  }

  /** A second start is one after a crash: nothing is closed. */
  Rig start(double minutes) throws IOException {
    wall = at(minutes);
    EdgeConfig config =
        new EdgeConfig(
            "plant",
            "gateway",
            new Broker("tcp://127.0.0.1:1", null, null),
            folder,
            interval,
            days,
            Duration.ofMinutes(1),
            Duration.ofSeconds(15),
            Duration.ZERO,
            null,
            inputs);
    outbox = new Outbox(folder);
    collector = new Collector(config, outbox, threads, new Moment(wall.toEpochMilli(), steady));
    return this;
  }

  boolean collect() {
    return collector.collect(new Moment(wall.toEpochMilli(), steady));
  }

  /** A round at once, and one every five seconds. */
  void pass(double minutes) {
    collect();
    for (long left = Math.round(60_000 * minutes); left > 0; left -= 5000) {
      steady += Math.min(5000, left);
      wall = wall.plusMillis(Math.min(5000, left));
      collect();
    }
  }

  /** The outbox, by hours after ten. */
  Map<Integer, Map<String, Object>> rows() throws IOException {
    Map<Integer, Map<String, Object>> rows = new TreeMap<>();
    for (Instant time : outbox.times("pump")) {
      RowsMessage.Values row = outbox.read("pump", time).orElseThrow().rows().get(0);
      Map<String, Object> values = new TreeMap<>(row.numbers());
      values.putAll(row.texts());
      rows.put((int) Duration.between(TEN, time).toHours(), values);
    }
    return rows;
  }

  void assertRows(String expected) throws IOException {
    assertThat(rows()).hasToString(expected);
  }

  AgentReport.Input report() {
    return collector.report().get(0);
  }
}
