package io.m2ad.cli.runtime;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.AdminToken;
import io.m2ad.protocol.link.Broker;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The built distribution that this command runs from, and how its other programs are started. */
final class Installation {
  private Installation() {}

  static ProcessBuilder job(Path folder, Broker broker) throws IOException {
    return java(
        broker,
        "M2AD_JOB_JAVA_OPTS",
        List.of(
            "-Xmx768m",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED"),
        "-cp",
        part("job") + File.separator + "*",
        "io.m2ad.job.LocalJob",
        folder.toString());
  }

  static ProcessBuilder controlPlane(
      Path folder, Path scratch, Broker broker, Endpoints endpoints, AdminToken token)
      throws IOException {
    ProcessBuilder command =
        java(
            broker,
            "M2AD_CONTROL_PLANE_JAVA_OPTS",
            List.of(
                "-Xmx1g",
                "-Dquarkus.http.host=" + endpoints.bind().getHostAddress(),
                "-Dquarkus.http.port=" + endpoints.httpPort(),
                "-Djava.io.tmpdir=" + scratch),
            "-jar",
            part("control-plane").resolve("quarkus-run.jar").toString());
    command.environment().put("M2AD_DATA_DIR", folder.toString());
    command.environment().put(AdminToken.VARIABLE, token.value());
    // Quarkus would read a .env file or a config folder that happens to lie where the user stands.
    return command.directory(folder.toFile());
  }

  /** The broker's password goes in the environment, where other users cannot list it. */
  private static ProcessBuilder java(
      Broker broker, String optionsVariable, List<String> options, String... program) {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms64m",
                "-XX:+UseSerialGC",
                "-Dfile.encoding=UTF-8"));
    words.addAll(options);
    Pattern.compile("\\s+")
        .splitAsStream(System.getenv().getOrDefault(optionsVariable, ""))
        .filter(word -> !word.isEmpty())
        .forEach(words::add);
    words.addAll(List.of(program));
    ProcessBuilder command = new ProcessBuilder(words);
    command
        .environment()
        .putAll(
            Map.of(
                "M2AD_MQTT_URL",
                broker.url(),
                "M2AD_MQTT_USERNAME",
                requireNonNull(broker.username()),
                "M2AD_MQTT_PASSWORD",
                requireNonNull(broker.password())));
    // Each of glibc's arenas keeps memory that native code has freed.
    command.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
    return command;
  }

  private static Path part(String name) throws IOException {
    Path part = Path.of(System.getProperty("m2ad.home", "")).toAbsolutePath().resolve(name);
    if (!Files.isDirectory(part)) {
      throw new IOException(part + " is missing; start m2ad with its launcher script");
    }
    return part;
  }
}
