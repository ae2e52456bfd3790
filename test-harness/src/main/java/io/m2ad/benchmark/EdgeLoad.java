package io.m2ad.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.m2ad.core.series.Durations;
import io.m2ad.protocol.AgentReport;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.Receipt;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.Topic;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.Inbox;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the agent's own jar 100,000 readings a second over 2,000 signals, half in a CSV file and
 * half as JSON through a broker. The agent has one core and a heap of 128 MB. It needs Linux, for
 * {@code taskset}.
 */
final class EdgeLoad {
  private static final int SIGNALS_PER_INPUT = 1000;
  private static final int SIGNALS_PER_MESSAGE = 100;
  private static final int PER_SECOND = 50;
  private static final int RUNS = 10;
  private static final Duration LOOK_EVERY = Duration.ofSeconds(10);
  private static final String PASSWORD = "benchmark";

  private final Path folder;
  private final Path jar;
  private final Broker broker;
  private final Inbox inbox = new Inbox();
  private final SplittableRandom random = new SplittableRandom(1);
  private @Nullable AgentReport report;
  private long offered;
  private long values;

  private EdgeLoad(Path folder, Path jar, int port) {
    this.folder = folder;
    this.jar = jar;
    this.broker = new Broker("tcp://127.0.0.1:" + port, EmbeddedBroker.ADMIN, PASSWORD);
  }

  /** The agent's jar, and perhaps the length of one run, which is also the interval. */
  public static void main(String[] args) throws Exception {
    Duration run = args.length > 1 ? Durations.parse(args[1]) : Duration.ofMinutes(1);
    Path folder = Files.createTempDirectory("m2ad-edge-load");
    int port = Ports.freeOnLoopback();
    try (EmbeddedBroker unused =
        EmbeddedBroker.start(folder.resolve("broker"), "127.0.0.1", port, PASSWORD)) {
      new EdgeLoad(folder, Path.of(args[0]), port).measure(run);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private void measure(Duration run) throws Exception {
    Files.writeString(
        folder.resolve("load.csv"),
        "time"
            + IntStream.range(0, SIGNALS_PER_INPUT)
                .mapToObj(i -> ",c" + i)
                .collect(Collectors.joining())
            + "\n");
    Process agent =
        new ProcessBuilder(
                "taskset",
                "-c",
                "0",
                tool("java"),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-jar",
                jar.toString(),
                "--config",
                config(run).toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (MqttLink link =
        MqttLink.open(
            broker,
            new Session(
                "load",
                false,
                List.of(Channel.ROWS.filter("load"), AgentReport.topic("load", "gateway"))),
            inbox)) {
      await(
          link, agent, any -> any.inputs().stream().allMatch(input -> input.state().equals("ok")));
      System.out.println(
          Markdown.head(
              "until second",
              "readings/s offered",
              "share of the core",
              "largest live heap, MiB",
              "resident, MiB"));
      long tick = System.currentTimeMillis();
      for (int round = 1; round <= RUNS; round++) {
        Duration cpu = agent.info().totalCpuDuration().orElseThrow();
        long began = System.currentTimeMillis();
        long before = offered;
        List<CompletableFuture<Double>> heaps = new ArrayList<>();
        for (long from = tick; tick < from + run.toMillis(); tick += 1000 / PER_SECOND) {
          Thread.sleep(Math.max(0, tick - System.currentTimeMillis()));
          offer(link, tick);
          answer(link);
          if ((tick - from) % LOOK_EVERY.toMillis() == 0 && (round <= 2 || round == RUNS)) {
            heaps.add(
                CompletableFuture.supplyAsync(
                    () -> liveHeap(agent), task -> new Thread(task).start()));
          }
        }
        double millis = (double) (System.currentTimeMillis() - began);
        System.out.println(
            Markdown.line(
                String.valueOf(round * run.toSeconds()),
                Markdown.figure("%.0f", 1000 * (offered - before) / millis),
                Markdown.figure(
                    "%.2f",
                    agent.info().totalCpuDuration().orElseThrow().minus(cpu).toMillis() / millis),
                Markdown.figure(
                    "%.0f",
                    heaps.stream().mapToDouble(CompletableFuture::join).max().orElse(Double.NaN)),
                Markdown.figure(
                    "%.0f",
                    numberAfter(
                            "VmRSS:",
                            Files.readString(
                                Path.of("/proc", String.valueOf(agent.pid()), "status")))
                        / 1024)));
      }
      Instant end = Instant.now().plusSeconds(3);
      AgentReport last = await(link, agent, any -> any.time().isAfter(end));
      System.out.printf(
          "%nOf %d readings, the agent took %d, %d of them late. It sent %d medians.%n",
          offered,
          last.inputs().stream().mapToLong(AgentReport.Input::readings).sum(),
          last.inputs().stream().mapToLong(AgentReport.Input::late).sum(),
          values);
    } finally {
      agent.destroyForcibly().waitFor();
    }
  }

  private Path config(Duration interval) throws IOException {
    String login =
        "url: '%s', username: %s, password: %s"
            .formatted(broker.url(), broker.username(), PASSWORD);
    return Files.writeString(
        folder.resolve("agent.yaml"),
        """
        site: load
        source: gateway
        interval: %s
        silentAfter: 10s
        broker: {%s}
        inputs:
          - {type: csv, path: load.csv, asset: logged}
          - {type: mqtt, %s, asset: published, time: /t, signals: [%s]}
        """
            .formatted(
                interval,
                login,
                login,
                IntStream.range(0, SIGNALS_PER_INPUT)
                    .mapToObj(
                        i ->
                            "{signal: m%d, topic: d%d, pointer: /v%d}"
                                .formatted(i, i / SIGNALS_PER_MESSAGE, i % SIGNALS_PER_MESSAGE))
                    .collect(Collectors.joining(",\n    "))));
  }

  private void offer(MqttLink link, long time) throws IOException {
    StringBuilder line = new StringBuilder(Instant.ofEpochMilli(time).toString());
    for (int device = 0; device < SIGNALS_PER_INPUT / SIGNALS_PER_MESSAGE; device++) {
      StringBuilder json = new StringBuilder("{\"t\":" + time);
      for (int i = 0; i < SIGNALS_PER_MESSAGE; i++) {
        json.append(",\"v")
            .append(i)
            .append("\":")
            .append(random.nextInt(1000))
            .append('.')
            .append(random.nextInt(100));
        line.append(',').append(random.nextInt(1000)).append('.').append(random.nextInt(100));
      }
      link.publishOnce("d" + device, json.append('}').toString().getBytes(UTF_8));
    }
    Files.writeString(folder.resolve("load.csv"), line.append('\n'), StandardOpenOption.APPEND);
    offered += 2 * SIGNALS_PER_INPUT;
  }

  /** In the control plane's place. */
  private void answer(MqttLink link) throws MalformedMessageException {
    for (Delivery delivery = inbox.poll(); delivery != null; delivery = inbox.poll()) {
      Topic topic = Topic.parse(delivery.topic()).orElse(null);
      if (topic == null) {
        report = Json.decode(delivery.payload(), AgentReport.class);
      } else {
        List<RowsMessage.Values> rows =
            RowsMessage.decode(delivery.payload(), Instant.now()).rows();
        values += rows.stream().mapToLong(row -> row.numbers().size()).sum();
        link.offer(
            Channel.RECEIPT.topic(topic.asset()),
            Json.encode(new Receipt("gateway", rows.stream().map(Receipt.Entry::stored).toList())),
            false);
      }
      delivery.acknowledgement().run();
    }
  }

  private AgentReport await(MqttLink link, Process agent, Predicate<AgentReport> wanted)
      throws IOException, InterruptedException, MalformedMessageException {
    while (report == null || !wanted.test(report)) {
      if (!agent.isAlive()) {
        throw new IOException("the agent ended with code " + agent.exitValue());
      }
      Thread.sleep(100);
      answer(link);
    }
    return report;
  }

  /** Asking for it makes the agent collect its garbage. */
  private static double liveHeap(Process agent) {
    try (InputStream out =
        new ProcessBuilder(tool("jcmd"), String.valueOf(agent.pid()), "GC.class_histogram")
            .start()
            .getInputStream()) {
      return numberAfter("Total +\\d+", new String(out.readAllBytes(), UTF_8)) / (1 << 20);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double numberAfter(String pattern, String text) {
    return Pattern.compile(pattern + "\\s+(\\d+)")
        .matcher(text)
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }
}
