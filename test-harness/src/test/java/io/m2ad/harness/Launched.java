package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.cluster.Await;
import io.m2ad.cluster.Brokers;
import io.m2ad.cluster.Checkout;
import io.m2ad.cluster.ControlPlane;
import io.m2ad.core.AdminToken;
import io.m2ad.protocol.link.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A process that a test started, with its output in files. Closing it ends it and its children. */
final class Launched implements AutoCloseable {
  static final Duration PATIENCE = Await.PATIENCE;
  static final Path ROOT = Checkout.ROOT;
  static final Path M2AD = ROOT.resolve("cli/target/m2ad/bin/m2ad");

  static final String JAVA = Checkout.JAVA;

  /** A process that lives for a minute spends more on the optimising compiler than it gains. */
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  private static final List<String> JAVA_OPTIONS =
      List.of("M2AD_JAVA_OPTS", "M2AD_JOB_JAVA_OPTS", "M2AD_CONTROL_PLANE_JAVA_OPTS");

  /** An environment that keeps that compiler, as users do. */
  static final Map<String, String> AS_SHIPPED =
      JAVA_OPTIONS.stream().collect(Collectors.toUnmodifiableMap(name -> name, name -> ""));

  private final Process process;
  private final Path out;
  private final Path err;

  Launched(Path folder, Map<String, String> environment, List<String> command) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().remove(AdminToken.VARIABLE);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    JAVA_OPTIONS.forEach(name -> builder.environment().put(name, QUICK_START));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** Runs the built distribution in a folder. */
  static Launched m2ad(Path folder, Object... arguments) throws IOException {
    return new Launched(
        folder,
        Map.of(),
        Stream.concat(Stream.of(M2AD), Stream.of(arguments)).map(Object::toString).toList());
  }

  /** Alone, with its data in the folder. */
  static Launched controlPlane(
      Path folder, int httpPort, Broker broker, String token, Map<String, String> more)
      throws IOException {
    Map<String, String> environment = new HashMap<>(more);
    environment.putAll(ControlPlane.environment(folder, httpPort, broker, token));
    return new Launched(
        folder,
        environment,
        List.of(JAVA, QUICK_START, "-Djava.io.tmpdir=" + folder, "-jar", ControlPlane.jar()));
  }

  /** Those in {@code deploy}, on loopback and without TLS, with the user m2ad and no other yet. */
  static void writeMosquittoSettings(Path folder, int inside, int outside, String password)
      throws IOException {
    Brokers.writeMosquittoSettings(folder, folder, inside, outside, password);
  }

  /** With the folder's {@code mosquitto.conf}. */
  static Launched mosquitto(Path folder) throws IOException {
    return new Launched(folder, Map.of(), Brokers.mosquittoCommand());
  }

  static Launched edgeJar(Path folder, String... arguments) throws IOException {
    return new Launched(
        folder,
        Map.of(),
        Stream.concat(
                Stream.of(
                    JAVA,
                    QUICK_START,
                    "-jar",
                    ROOT.resolve("edge-agent/target/m2ad-edge.jar").toString()),
                Stream.of(arguments))
            .toList());
  }

  String out() throws IOException {
    return Files.readString(out);
  }

  String err() throws IOException {
    return Files.readString(err);
  }

  Process process() {
    return process;
  }

  void awaitOutput(String text) throws IOException {
    await().atMost(PATIENCE).until(() -> out().contains(text) || !process.isAlive());
    assertThat(out()).as(err()).contains(text);
  }

  void awaitOutputOnError(String text) throws IOException {
    await().atMost(PATIENCE).until(() -> err().contains(text) || !process.isAlive());
    assertThat(err()).contains(text);
  }

  void awaitSuccess() throws IOException {
    await().atMost(PATIENCE).until(() -> !process.isAlive());
    assertThat(process.exitValue()).as(err()).isZero();
  }

  /** As SIGTERM. It must then succeed, and leave no process and no stack trace. */
  void stopCleanly(Path... logs) throws IOException {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    awaitSuccess();
    assertThat(children).noneMatch(ProcessHandle::isAlive);
    for (Path log : Stream.concat(Stream.of(out, err), Stream.of(logs)).toList()) {
      assertThat(log).content().doesNotContain("Exception", "\tat ");
    }
  }

  /** As {@code kill -9} on all of them. */
  @Override
  public void close() {
    List<ProcessHandle> all =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    awaitEnd(all);
  }

  /** An orphan that nobody has reaped counts as alive, but no longer has a command. */
  static void awaitEnd(List<ProcessHandle> processes) {
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                processes.stream()
                    .noneMatch(each -> each.isAlive() && each.info().command().isPresent()));
  }
}
