package io.m2ad.cli.runtime;

import static java.util.Objects.requireNonNull;

import io.m2ad.broker.Listener;
import io.m2ad.core.AdminToken;
import io.m2ad.protocol.link.Broker;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The built distribution that this command runs from, and how its other programs are started. */
final class Installation {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /**
   * From version 24 on, Java warns of what our libraries do, unless it is allowed. Java 17 takes
   * the property, but not the option that stands for it.
   */
  static final List<String> ALLOWED =
      List.of("--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow");

  private Installation() {}

  static ProcessBuilder job(
      Path folder, Path scratch, Broker broker, @Nullable InetSocketAddress metrics)
      throws IOException {
    List<String> options =
        new ArrayList<>(
            List.of(
                "-Xmx768m",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED"));
    options.addAll(OwnName.javaOptions(scratch));
    ProcessBuilder command =
        java(
            broker,
            "M2AD_JOB_JAVA_OPTS",
            options,
            "-cp",
            part("job") + File.separator + "*",
            "io.m2ad.job.LocalJob",
            folder.toString());
    if (metrics != null) {
      command
          .command()
          .addAll(
              List.of(metrics.getAddress().getHostAddress(), String.valueOf(metrics.getPort())));
    }
    return command;
  }

  static ProcessBuilder controlPlane(
      Path folder,
      Path scratch,
      Broker broker,
      Endpoints endpoints,
      AdminToken token,
      Listener outside)
      throws IOException {
    ProcessBuilder command =
        java(
            broker,
            "M2AD_CONTROL_PLANE_JAVA_OPTS",
            List.of(
                "-Xmx1g",
                // Else a training's dead native arrays overflow into the old generation, and keep
                // their memory until a full collection.
                "-XX:SurvivorRatio=2",
                "-Dquarkus.http.host=" + endpoints.bind().getHostAddress(),
                "-Dquarkus.http.%s=%d"
                    .formatted(
                        outside.keyStore() == null ? "port" : "ssl-port", endpoints.httpPort()),
                "-Djava.io.tmpdir=" + scratch),
            "-jar",
            part("control-plane").resolve("quarkus-run.jar").toString());
    command.environment().put("M2AD_DATA_DIR", folder.toString());
    command.environment().put(AdminToken.VARIABLE, token.value());
    command.environment().putIfAbsent("M2AD_PUBLIC_URL", endpoints.console());
    command.environment().putIfAbsent("M2AD_MQTT_PUBLIC_URL", endpoints.mqtt());
    if (outside.keyStore() != null) {
      command
          .environment()
          .putAll(
              Map.of(
                  "QUARKUS_TLS_KEY_STORE_P12_PATH",
                  outside.keyStore().toString(),
                  "QUARKUS_TLS_KEY_STORE_P12_PASSWORD",
                  outside.keyStorePassword(),
                  "QUARKUS_TLS_PROTOCOLS",
                  "TLSv1.3,TLSv1.2",
                  "QUARKUS_HTTP_INSECURE_REQUESTS",
                  "disabled"));
    }
    Optional.ofNullable(endpoints.tls())
        .map(Tls::trust)
        .ifPresent(trust -> command.environment().put("M2AD_MQTT_TRUST", trust));
    // Quarkus would read a .env file or a config folder that happens to lie where the user stands.
    return command.directory(folder.toFile());
  }

  /** The broker's password goes in the environment, where other users cannot list it. */
  private static ProcessBuilder java(
      Broker broker, String optionsVariable, List<String> options, String... program) {
    List<String> words =
        new ArrayList<>(List.of(JAVA, "-Xms64m", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"));
    words.addAll(ALLOWED);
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
    // They are for another broker than this one.
    List.of("TRUST", "CERTIFICATE", "KEY", "PROXY", "PROXY_USERNAME", "PROXY_PASSWORD")
        .forEach(name -> command.environment().remove("M2AD_MQTT_" + name));
    // Each of glibc's arenas keeps memory that native code has freed.
    command.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
    return command;
  }

  static Path part(String name) throws IOException {
    Path part = Path.of(System.getProperty("m2ad.home", "")).toAbsolutePath().resolve(name);
    if (!Files.isDirectory(part)) {
      throw new IOException(part + " is missing; start m2ad with its launcher script");
    }
    return part;
  }
}
