package io.m2ad.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.load.JobProcess.Order;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.link.Broker;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts a {@link JobProcess}, and gives it orders. */
final class Job implements AutoCloseable {
  private final Process process;
  private final Writer orders;
  private final BufferedReader answers;
  private final Path log;
  private final Path checkpoints;

  /**
   * How one job differs from another.
   *
   * @param name of its log and its scratch folder
   * @param from a savepoint or checkpoint; null for no state
   * @param broker null for the source in memory
   */
  record Setup(
      String name,
      int assets,
      int hours,
      String heap,
      @Nullable Path from,
      boolean baseline,
      @Nullable Broker broker) {}

  Job(Options options, Setup setup) throws IOException {
    Path scratch = Files.createDirectories(options.scratch().resolve(setup.name));
    log = options.logs().resolve(setup.name + ".log");
    checkpoints = scratch.resolve("checkpoints");
    Map<String, String> flink = new HashMap<>();
    flink.put("parallelism.default", "1");
    flink.put("execution.checkpointing.dir", "file://" + checkpoints);
    flink.put("io.tmp.dirs", scratch.toString());
    flink.put("taskmanager.memory.managed.size", "512m");
    for (String key :
        List.of("jobmanager.bind-host", "taskmanager.bind-host", "rest.bind-address")) {
      flink.put(key, "127.0.0.1");
    }
    flink.put("rest.bind-port", "0");
    flink.put("web.checkpoints.history", "1000");
    flink.put("pekko.ask.timeout", "5 min");
    flink.put("heartbeat.timeout", "5 min");
    // A restart would hide a failure, and the source in memory cannot replay.
    flink.put("restart-strategy.type", "disable");
    if (setup.from != null) {
      flink.put("execution.state-recovery.path", "file://" + setup.from);
      // The source may be another.
      flink.put("execution.state-recovery.ignore-unclaimed-state", "true");
      boolean ownCheckpoint = setup.from.getFileName().toString().startsWith("chk-");
      flink.put("execution.state-recovery.claim-mode", ownCheckpoint ? "CLAIM" : "NO_CLAIM");
    }
    flink.putAll(options.flink);
    JobPlan plan =
        new JobPlan(
            options.folder().toString(),
            setup.assets,
            setup.hours,
            setup.baseline,
            setup.broker,
            flink);
    List<String> command = new ArrayList<>(options.java(setup.name, setup.heap));
    command.addAll(
        List.of(
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Djava.io.tmpdir=" + scratch,
            "-cp",
            String.join(
                File.pathSeparator,
                options.checkout.resolve("flink-job/target/classes").toString(),
                options.checkout.resolve("flink-job/target/lib").toString() + File.separator + "*",
                options.checkout.resolve("test-harness/target/classes").toString()),
            "io.m2ad.load.JobProcess",
            new String(Json.encode(plan), UTF_8)));
    process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    orders = process.outputWriter(UTF_8);
    answers = process.inputReader(UTF_8);
  }

  Reading order(Order order) throws IOException {
    return order(order, "");
  }

  Reading order(Order order, Object argument) throws IOException {
    try {
      orders.write(order + " " + argument + "\n");
      orders.flush();
      for (String line = answers.readLine(); line != null; line = answers.readLine()) {
        if (line.startsWith(JobProcess.ANSWER)) {
          return Json.decode(
              line.substring(JobProcess.ANSWER.length()).getBytes(UTF_8), Reading.class);
        }
      }
    } catch (IOException | MalformedMessageException e) {
      throw new IOException("the job does not answer; see " + log, e);
    }
    throw new IOException("the job has ended; see " + log);
  }

  /** As by {@code kill -9}. Gives its newest complete checkpoint. */
  Path kill() throws IOException, InterruptedException {
    process.destroyForcibly().waitFor();
    try (Stream<Path> files =
        Files.find(checkpoints, 3, (file, any) -> file.endsWith("_metadata"))) {
      return files
          .map(Path::getParent)
          .max(
              Comparator.comparingLong(
                  folder ->
                      Long.parseLong(folder.getFileName().toString().substring("chk-".length()))))
          .orElseThrow();
    }
  }

  @Override
  public void close() {
    Watched.end(process.toHandle());
  }
}
