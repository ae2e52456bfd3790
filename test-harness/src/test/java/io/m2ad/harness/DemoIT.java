package io.m2ad.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.cli.plant.ConveyorFleet;
import io.m2ad.cli.plant.Stories;
import io.m2ad.core.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The release archive as a user has it: unpacked anywhere, read-only, behind a link, and with a JRE
 * alone.
 */
class DemoIT {
  @TempDir static Path place;
  private static Unpacked release;

  @BeforeAll
  static void unpack() throws IOException {
    release = new Unpacked(place);
  }

  @Test
  void theDemoTellsItsStoriesAndLeavesNothingBehind(@TempDir Path folder) throws IOException {
    Map<Path, FileTime> files = release.files();
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    Map<String, String> environment = new HashMap<>(Launched.AS_SHIPPED);
    environment.put("JAVA_HOME", release.jre.toString());
    environment.put("M2AD_JAVA_OPTS", "-Djava.io.tmpdir=" + scratch);
    try (Launched demo =
        new Launched(
            folder,
            environment,
            List.of(
                release.link.toString(),
                "demo",
                "--exit",
                "--http-port",
                "0",
                "--mqtt-port",
                "0"))) {
      demo.awaitSuccess();
      assertThat(demo.out().lines())
          .anyMatch(
              line ->
                  line.matches(
                      "alert demo/conveyor-2 .* over threshold [\\d.]+: monitron/gearbox/.*"));
      assertThat(
              demo.out()
                  .lines()
                  .filter(line -> line.contains("compressor-1"))
                  .collect(Collectors.joining("\n")))
          .contains("data-quality: no values from")
          .containsSubsequence(
              "reweight: the weights and the threshold are refitted",
              "reweight: the weights and the significance are those")
          .containsPattern("alert .*: " + Stories.DROPOUT_FAULT);
      assertThat(
              demo.out()
                  .lines()
                  .filter(line -> line.contains("compressor-2"))
                  .collect(Collectors.joining("\n")))
          .containsSubsequence(
              "(level-change)",
              "so it is a new normal",
              "model 2 is promoted",
              ": " + Stories.LATER_FAULT);
      assertThat(demo.out())
          .containsPattern(
              "now demo/conveyor-2, \\w+ priority: Gearbox \\w+ (is|was) [\\d.]+ \\S+ above"
                  + " expected")
          .contains("now demo/conveyor-2: seen before on conveyor-4: " + ConveyorFleet.CAUSE)
          .doesNotContain("alert demo/" + ConveyorFleet.NEW);
      assertThat(demo.err()).contains("conveyor-5 is new, and is monitored");
      assertThat(demo.out()).containsPattern("(?m)^console http://127.0.0.1:\\d+/login#m2ad_");
      assertThat(demo.err()).doesNotContain("WARN", "warning", "Exception");
    }
    assertThat(scratch).isEmptyDirectory();
    assertThat(release.files()).as("root could write there all the same").isEqualTo(files);
  }

  @Test
  void aStopDuringTheStartLeavesNothingBehind(@TempDir Path folder) throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    try (Launched demo =
        new Launched(
            folder,
            Map.of("M2AD_JAVA_OPTS", "-Djava.io.tmpdir=" + scratch),
            List.of(release.link.toString(), "demo", "--http-port", "0", "--mqtt-port", "0"))) {
      demo.awaitOutputOnError("starting the broker");
      await().atMost(Launched.PATIENCE).until(() -> demo.process().children().count() == 2);
      demo.stopCleanly();
    }
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void itStaysUnder350Megabytes() throws IOException {
    assertThat(Files.size(Unpacked.archive())).isLessThan(350_000_000);
  }

  @Test
  void itSaysItsVersionAndCompletesInBash() throws IOException {
    assertThat(release.bash("m2ad --version")).isEqualTo("m2ad " + Release.version() + "\n");
    assertThat(
            release.bash(
                """
                source <(m2ad completion)
                press() {
                  COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
                  $(complete -p m2ad | sed 's/.*-F //; s/ .*//')
                  echo "${COMPREPLY[*]}"
                }
                press m2ad ba
                press m2ad backup --da
                """))
        .isEqualTo("backup\n--data-dir\n");
  }

  @Test
  void itHoldsWhatAClusterAndASiteNeed() {
    assertThat(
            List.of(
                "m2ad",
                "LICENSE",
                "README.md",
                "docs/reference/backup.md",
                "examples/pump-normal.csv",
                "deploy/edge-agent.yaml",
                "deploy/m2ad.service",
                "deploy/m2ad-clock.service",
                "deploy/m2ad.env"))
        .allSatisfy(file -> assertThat(release.home.resolve(file)).isNotEmptyFile());
    assertThat(release.home.resolve("deploy/make-secrets")).isExecutable();
  }

  @Test
  void itHoldsEachFileThatItsDocsLinkTo() throws IOException {
    Pattern relativeLink = Pattern.compile("]\\(([^)#:\\s]+)[)#\\s]");
    List<Path> linked = new ArrayList<>();
    for (Path page : Unpacked.filesIn(release.home.resolve("docs"))) {
      if (page.toString().endsWith(".md")) {
        relativeLink
            .matcher(Files.readString(page))
            .results()
            .forEach(link -> linked.add(page.resolveSibling(link.group(1)).normalize()));
      }
    }
    assertThat(linked).isNotEmpty().allSatisfy(file -> assertThat(file).exists());
  }

  /** Each folder names its jars in its own way. */
  @ParameterizedTest
  @CsvSource({
    "lib, cli, '%1$s.%2$s'",
    "job, flink-job, '%2$s.jar'",
    "control-plane/lib, control-plane, '%1$s.%2$s-%3$s'"
  })
  void everyLibraryIsListedWithItsLicenceAndItsOwnNotice(
      String folder, String module, String naming) throws IOException {
    Path notices = release.home.resolve("third-party/" + module);
    List<String> listed =
        Pattern.compile("(?m)^ +\\(.+\\(([\\w.-]+):([\\w.-]+):(\\S+) - ")
            .matcher(Files.readString(notices.resolve("THIRD-PARTY.txt")))
            .results()
            .map(library -> naming.formatted(library.group(1), library.group(2), library.group(3)))
            .toList();
    List<String> texts = new ArrayList<>();
    for (Path file : Unpacked.filesIn(notices)) {
      texts.add(Files.readString(file, ISO_8859_1));
    }
    List<Path> jars = Unpacked.filesIn(release.home.resolve(folder));
    assertThat(jars).hasSizeGreaterThan(20);
    for (Path jar : jars) {
      String name = jar.getFileName().toString();
      if (!name.contains("m2ad")) {
        assertThat(listed).as(name).anyMatch(name.replaceFirst("^modified-", "")::startsWith);
        assertThat(texts.containsAll(entries(jar, "META-INF/NOTICE.*")))
            .as("the notice of " + name)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "m2ad-job.jar, commons-math3, Apache Commons Math",
    "m2ad-edge.jar, milo-sdk-client, Jackson JSON processor"
  })
  void aJarThatHoldsLibrariesHoldsTheirNotices(String name, String library, String notice)
      throws IOException {
    Path jar = release.home.resolve("jars/" + name);
    assertThat(entries(jar, "META-INF/third-party/THIRD-PARTY.txt"))
        .singleElement()
        .asString()
        .contains(library);
    assertThat(entries(jar, "META-INF/third-party/.*/NOTICE.*"))
        .anyMatch(text -> text.contains(notice));
  }

  private static List<String> entries(Path jar, String names) throws IOException {
    List<String> texts = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : zip.stream().filter(each -> each.getName().matches(names)).toList()) {
        texts.add(new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1));
      }
    }
    return texts;
  }
}
