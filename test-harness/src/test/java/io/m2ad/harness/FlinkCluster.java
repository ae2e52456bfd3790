package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.benchmark.Api;
import io.m2ad.broker.Ports;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A standalone Flink, as separate processes on loopback. It has none of the job's own libraries, so
 * the job's jar must bring them.
 */
final class FlinkCluster implements AutoCloseable {
  private static final Path JOB = Launched.ROOT.resolve("flink-job/target/m2ad-job.jar");

  private final Path folder;
  private final int restPort = Ports.freeOnLoopback();
  private final Launched jobManager;
  private final Deque<Launched> taskManagers = new ArrayDeque<>();

  FlinkCluster(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    Files.writeString(
        folder.resolve("config.yaml"),
        """
        jobmanager: {rpc: {address: 127.0.0.1, port: %d}, bind-host: 127.0.0.1, memory: {process: {size: 1g}}}
        rest: {address: 127.0.0.1, bind-address: 127.0.0.1, port: %d}
        taskmanager:
          host: 127.0.0.1
          bind-host: 127.0.0.1
          numberOfTaskSlots: 1
          cpu: {cores: 1}
          memory:
            task: {heap: {size: 256m}, off-heap: {size: 0m}}
            framework: {heap: {size: 64m}, off-heap: {size: 64m}}
            network: {min: 16m, max: 16m}
            managed: {size: 64m}
            jvm-metaspace: {size: 256m}
            jvm-overhead: {min: 64m, max: 64m}
        heartbeat: {interval: 1s, timeout: 30s}
        io.tmp.dirs: '%3$s'
        web.tmpdir: '%3$s'
        execution.checkpointing.dir: 'file://%3$s/checkpoints'
        """
            .formatted(Ports.freeOnLoopback(), restPort, folder));
    jobManager =
        flink("runtime.entrypoint.StandaloneSessionClusterEntrypoint", "-c", folder.toString());
    addTaskManager();
    addTaskManager();
  }

  void addTaskManager() throws IOException {
    taskManagers.add(flink("runtime.taskexecutor.TaskManagerRunner", "-c", folder.toString()));
  }

  /** The oldest, as by {@code kill -9}. */
  void killTaskManager() {
    taskManagers.remove().close();
  }

  /** As {@code flink run}. Gives the job's id once it runs. */
  String run(List<String> options, List<String> arguments) throws IOException {
    eventually(
        () ->
            assertThat(rest("/overview").path("slots-available").asInt())
                .as(jobManager.err())
                .isEqualTo(taskManagers.size()));
    String id =
        client(
                Stream.of(List.of("run", "-d"), options, List.of(JOB.toString()), arguments)
                    .flatMap(List::stream)
                    .toArray(String[]::new))
            .replaceFirst("(?s).*JobID (\\w+).*", "$1");
    eventually(
        () ->
            assertThat(rest("/jobs/" + id + "/checkpoints").at("/counts/completed").asInt())
                .as(() -> "exceptions of " + id)
                .isPositive());
    return id;
  }

  /** As {@code flink stop}. Gives the savepoint. */
  String stop(String id) throws IOException {
    return client("stop", "--savepointPath", "file://" + folder.resolve("savepoints"), id)
        .replaceFirst("(?s).*Path: (\\S+).*", "$1");
  }

  JsonNode rest(String path) throws IOException, InterruptedException {
    return new ObjectMapper()
        .readTree(
            Api.HTTP
                .send(
                    HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + restPort + path))
                        .build(),
                    HttpResponse.BodyHandlers.ofString())
                .body());
  }

  private String client(String... arguments) throws IOException {
    try (Launched client = flink("client.cli.CliFrontend", arguments)) {
      client.awaitSuccess();
      return client.out();
    }
  }

  private Launched flink(String main, String... arguments) throws IOException {
    try (Stream<Path> jars = Files.list(JOB.resolveSibling("lib"))) {
      String classPath =
          jars.filter(
                  jar ->
                      !jar.getFileName()
                          .toString()
                          .matches("(m2ad|jackson|fast|org.eclipse|aalto|stax).*"))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
      return new Launched(
          folder,
          Map.of("FLINK_CONF_DIR", folder.toString()),
          Stream.concat(
                  Stream.of(
                      Launched.JAVA,
                      "-Xmx400m",
                      "-XX:+UseSerialGC",
                      "-XX:TieredStopAtLevel=1",
                      "--add-opens=java.base/java.util=ALL-UNNAMED",
                      "--add-opens=java.base/java.lang=ALL-UNNAMED",
                      "-Djava.io.tmpdir=" + folder,
                      "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                      "-cp",
                      classPath,
                      "org.apache.flink." + main),
                  Stream.of(arguments))
              .toList());
    }
  }

  @Override
  public void close() {
    taskManagers.forEach(Launched::close);
    jobManager.close();
  }
}
