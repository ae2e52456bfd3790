package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher script, with a stand-in for Maven that notes each build. */
class LauncherTest {
  @TempDir Path folder;
  private Path checkout;

  private static void script(Path file, String body) throws IOException {
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, "#!/bin/sh\n" + body).toFile().setExecutable(true)).isTrue();
  }

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = folder.resolve("a checkout");
    script(checkout.resolve("m2ad"), Files.readString(Launched.ROOT.resolve("m2ad")));
    for (String file : List.of("pom.xml", ".mvn/jvm.config", "cli/pom.xml")) {
      script(checkout.resolve(file), "");
    }
    script(checkout.resolve("cli/src/main/program"), "echo \"first: $1\"");
    script(
        folder.resolve("tools/mvn"),
        "echo built >> '"
            + folder
            + "/builds'; mkdir -p cli/target/m2ad/bin; cp cli/src/main/program"
            + " cli/target/m2ad/bin/m2ad");
    Files.createSymbolicLink(folder.resolve("tools/link"), Path.of("../a checkout/m2ad"));
  }

  private Launched launch() throws IOException {
    return new Launched(
        folder,
        Map.of("PATH", folder.resolve("tools") + ":" + System.getenv("PATH")),
        List.of(folder.resolve("tools/link").toString(), "two words"));
  }

  private String output() throws IOException {
    try (Launched launcher = launch()) {
      launcher.awaitSuccess();
      return launcher.out();
    }
  }

  @Test
  void itBuildsOnceAndAgainAfterAChangeFromAnyFolderThroughALink() throws IOException {
    assertThat(List.of(output(), output())).containsOnly("first: two words\n");
    assertThat(Files.readAllLines(folder.resolve("builds"))).hasSize(1);
    script(checkout.resolve("cli/src/main/program"), "echo second");
    assertThat(output()).isEqualTo("second\n");
    assertThat(Files.readAllLines(folder.resolve("builds"))).hasSize(2);
  }

  @Test
  void aStopDuringTheBuildEndsMavenAndRemovesItsCopy() throws IOException {
    script(folder.resolve("tools/mvn"), "touch '" + folder + "/building'; exec sleep 600");
    try (Launched launcher = launch()) {
      await().atMost(Launched.PATIENCE).until(() -> Files.exists(folder.resolve("building")));
      List<ProcessHandle> maven = launcher.process().descendants().toList();

      launcher.process().destroy();

      assertThat(launcher.process().onExit()).succeedsWithin(Launched.PATIENCE);
      assertThat(maven).isNotEmpty().noneMatch(ProcessHandle::isAlive);
      assertThat(launcher.err().lines()).singleElement().asString().contains("building");
      assertThat(checkout.resolve(".build")).isDirectoryNotContaining("glob:**/work-*");
    }
  }

  @Test
  void aFailedBuildShowsItsErrors() throws IOException {
    script(folder.resolve("tools/mvn"), "echo '[ERROR] no luck'; exit 1");
    try (Launched launcher = launch()) {
      assertThat(launcher.process().onExit().join().exitValue()).isEqualTo(1);
      assertThat(launcher.err()).contains("no luck", "build.log");
    }
  }
}
