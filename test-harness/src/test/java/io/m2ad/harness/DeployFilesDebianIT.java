package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of {@code deploy} with no container engine and no running systemd. */
class DeployFilesDebianIT {
  private static final Path DISTRIBUTION = Launched.ROOT.resolve("cli/target/m2ad");

  @TempDir Path folder;
  private DeployFiles files;

  @BeforeEach
  void copy() throws IOException {
    files = new DeployFiles(folder);
  }

  private static String text(Path root, String names) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.filter(any -> any.toString().matches(names)).toList()) {
        text.append(Files.readString(file)).append('\n');
      }
    }
    return text.toString();
  }

  private static List<String> found(String pattern, String text) {
    List<String> found =
        Pattern.compile(pattern).matcher(text).results().map(any -> any.group(1)).toList();
    assertThat(found).as(pattern).isNotEmpty();
    return found;
  }

  @Test
  void eachRulePassesPromtoolAndFiresInATest() throws IOException {
    Path prometheus = files.copy.resolve("prometheus");
    files.run("promtool", "check", "rules", prometheus.resolve("rules.yml"));
    files.run("promtool", "test", "rules", prometheus.resolve("rules-test.yml"));

    assertThat(found("alertname=\"(\\w+)\"", text(prometheus, ".*/rules-test.yml")))
        .hasSameElementsAs(found("alert: (\\w+)", text(prometheus, ".*/rules.yml")));
  }

  @Test
  void systemdFindsNoFaultInTheUnits() throws IOException {
    for (String name :
        List.of(
            "m2ad-clock.service",
            "m2ad.service",
            "m2ad-control-plane.service",
            "m2ad-edge.service",
            "mosquitto/m2ad-logins.service",
            "mosquitto/m2ad-logins.path")) {
      Path unit = files.copy.resolve(name);
      Files.writeString(
          unit,
          Files.readString(unit)
              .replace("/opt/m2ad", DISTRIBUTION.toString())
              .replace("/usr/bin/java", Launched.JAVA));
      assertThat(files.run("systemd-analyze", "verify", unit)).as(name).isEmpty();
    }
  }

  @Test
  void eachServiceWaitsForTheClock() throws IOException {
    for (String name : List.of("m2ad", "m2ad-control-plane", "m2ad-edge")) {
      assertThat(Files.readString(files.copy.resolve(name + ".service")))
          .containsPattern("(?m)^Wants=.*m2ad-clock.service")
          .containsPattern("(?m)^After=.*m2ad-clock.service");
    }
  }

  @Test
  void theLoginsServiceRemovesTheFileThatStartsItBeforeItCopies() throws IOException {
    String watched = found("(?m)^PathExists=(.*)", text(files.copy, ".*/m2ad-logins.path")).get(0);

    assertThat(found("(?m)^ExecStart=(.*)", text(files.copy, ".*/m2ad-logins.service")))
        .startsWith("/bin/rm -f " + watched);
  }

  @Test
  void eachPathThatTheImagesAndUnitsNameIsBuilt() throws IOException {
    List<String> context = found("(?m)^!(.*)", text(files.copy, ".*/Dockerfile.dockerignore"));
    Map<String, DeployFiles.Image> images = DeployFiles.images();
    for (DeployFiles.Image image : images.values()) {
      for (String source : image.copies().values()) {
        assertThat(Launched.ROOT.resolve(source)).exists();
        assertThat(context).anyMatch(source::startsWith);
      }
      for (String word : image.command()) {
        if (word.startsWith("/opt/")) {
          assertThat(image.copies().entrySet())
              .filteredOn(copy -> word.startsWith(copy.getKey()))
              .map(copy -> copy.getValue() + word.substring(copy.getKey().length()))
              .singleElement()
              .matches(built -> Files.exists(Launched.ROOT.resolve(built.replace("*", ""))));
        }
      }
    }
    String kubernetes = text(files.copy.resolve("kubernetes"), ".*yaml");
    assertThat(images.keySet()).containsAll(found("image: m2ad/(\\S+)", kubernetes));
    assertThat(found("newTag: ([^}]+)", kubernetes)).containsOnly(Release.version());
    String jobJar = "/opt/flink/usrlib/m2ad-job.jar";
    assertThat(found("jarURI: local://(.*)", kubernetes)).containsOnly(jobJar);
    assertThat(images.get("flink-job").copies())
        .containsOnlyKeys(jobJar, "/opt/flink/plugins/m2ad/m2ad-job.jar");
    assertThat(found("/opt/m2ad/(\\S+)", text(files.copy, ".*/m2ad(-control-plane)?.service")))
        .allSatisfy(path -> assertThat(DISTRIBUTION.resolve(path)).exists());
  }

  /** Without these options, Java 24 and later put warnings among the lines of a JSON log. */
  @Test
  void eachJavaCommandAllowsWhatTheLibrariesDo() throws IOException {
    String deploy = text(files.copy, ".*(\\.service|Dockerfile)").replace("\\\n", "");
    assertThat(found("(?:/usr/bin/java|\\[\"java\",) (.*)", deploy))
        .hasSize(5)
        .allSatisfy(
            options ->
                assertThat(options)
                    .contains(
                        "--enable-native-access=ALL-UNNAMED",
                        "-Dsun.misc.unsafe.memory.access=allow"));
  }

  @Test
  void eachFlagAndVariableIsTheProducts() throws IOException {
    String deploy = text(files.copy, ".*(\\.(yaml|service|env)|Dockerfile|in-container)");
    assertThat(files.run(Launched.M2AD, "up", "--help"))
        .contains(
            found(
                "(--[a-z-]+)",
                String.join(" ", found("(?:m2ad up |UP_FLAGS=|\\[\"up\")(.*)", deploy))));

    String settings = text(Launched.ROOT.resolve("control-plane/src/main/java"), ".*Settings.java");
    String code = text(Launched.ROOT.resolve("process/src/main/java"), ".*/LogFormat.java");
    // One is Compose's own.
    assertThat(found("\\b(M2AD_[A-Z_]+)", deploy.replace("M2AD_MQTT_BIND", "")))
        .allMatch(name -> code.contains('"' + name + '"') || isSetting(name, settings));
    assertThat(isSetting("M2AD_MQTT_ADDRESS", settings)).isFalse();
  }

  /** As Quarkus reads {@code M2AD_MQTT_PUBLIC_URL} for {@code mqtt().publicUrl()}. */
  private static boolean isSetting(String variable, String source) {
    List<String> names =
        found("(\\w+)(?:\\(\\);|\"\\)\\s+public interface)", source).stream()
            .map(name -> name.replaceAll("(?=[A-Z])", "_").toUpperCase(Locale.ROOT))
            .toList();
    return variable.matches(names.stream().collect(Collectors.joining("|", "M2AD(_(", ")){1,2}")));
  }

  @Test
  void secretsAreNeverReplaced() throws IOException {
    Path variables = files.copy.resolve("compose/.env");
    String made = Files.readString(variables);
    assertThatThrownBy(
            () ->
                files.run(
                    DeployFiles.SOURCE.resolve("make-secrets"), variables.getParent(), "other"))
        .hasMessageContaining("already");
    assertThat(variables).hasContent(made);
  }
}
