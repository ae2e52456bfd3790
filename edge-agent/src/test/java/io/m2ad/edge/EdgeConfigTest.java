package io.m2ad.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdgeConfigTest {
  private static final String GOOD =
      """
      site: plant
      source: gateway
      broker:
        url: tcp://127.0.0.1:1883
        passwordFile: secret
      inputs:
        - type: csv
          path: pump.csv
          asset: pump
      """;

  @TempDir Path folder;

  private EdgeConfig read(String yaml) throws IOException {
    Files.writeString(folder.resolve("secret"), "hunter2\n");
    return EdgeConfig.read(Files.writeString(folder.resolve("agent.yaml"), yaml));
  }

  @Test
  void pathsStartFromTheFileAndThePasswordIsNeverShown() throws IOException {
    EdgeConfig config = read(GOOD);
    assertThat(config.broker().password()).isEqualTo("hunter2");
    assertThat(config.toString())
        .contains(folder.resolve("pump.csv").toString())
        .doesNotContain("hunter2");
  }

  @Test
  void aFileSavedAsUtf16IsReadAndOneInACodePageIsNamed() throws IOException {
    EdgeConfig expected = read(GOOD);
    Path file = folder.resolve("agent.yaml");
    assertThat(EdgeConfig.read(Files.writeString(file, GOOD, StandardCharsets.UTF_16)))
        .isEqualTo(expected);
    Files.writeString(file, "\n# °C\n" + GOOD, StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> EdgeConfig.read(file))
        .hasMessageContaining("line 2: this is not UTF-8 text");
  }

  @Test
  void theShippedExampleIsValid() throws IOException {
    assertThat(
            read(Files.readString(Path.of("../deploy/edge-agent.yaml"))
                    .replaceAll("(?m)^  passwordFile: .*", "  passwordFile: secret"))
                .inputs())
        .isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          site: plant          | sight: plant          | sight: no such field
          site: plant          | site: my plant        | site: invalid site name "my plant"
          source: gateway      | ``                    | source: this field is required
          tcp://127.0.0.1:1883 | localhost             | broker.url: a broker's address looks like
          passwordFile: secret | passwordEnv: NO_SUCH  | broker.passwordEnv: the environment has no variable
          passwordFile: secret | password: "hunter2    | not valid YAML
          type: csv            | type: modem           | inputs[0].type: "modem" is not one of csv
          asset: pump          | asset: a/b            | inputs[0].asset: invalid asset name
          """)
  void aFaultIsOneLineThatNamesFileAndField(String good, String bad, String message) {
    assertThatThrownBy(() -> read(GOOD.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.resolve("agent.yaml") + ": ")
        .hasMessageContaining(message)
        .hasMessageNotContainingAny("\n", "hunter2");
  }
}
