package io.m2ad.cli.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnNameTest {
  @TempDir Path folder;

  /** Java reads its hosts option once, so this runs in a process of its own. */
  static final class Probe {
    private Probe() {}

    public static void main(String[] args) throws IOException {
      List<String> options = OwnName.javaOptions(Path.of(args[0]));
      System.out.print(
          options.isEmpty() ? InetAddress.getLocalHost().getHostAddress() : options.get(0));
    }
  }

  private String probe(String option) throws IOException {
    Process java =
        new ProcessBuilder(
                Installation.JAVA,
                option,
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName(),
                folder.toString())
            .start();
    return new String(java.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void aMachineWhoseNameHasNoAddressGetsAnOptionThatGivesItOne() throws IOException {
    String option = probe("-Djdk.net.hosts.file=" + Files.createFile(folder.resolve("no names")));

    assertThat(option).startsWith("-D");
    assertThat(probe(option)).isEqualTo("127.0.0.1");
  }
}
