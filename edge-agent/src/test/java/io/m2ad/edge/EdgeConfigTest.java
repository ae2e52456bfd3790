package io.m2ad.edge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.protocol.link.HttpProxy;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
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
  void localDaysBelongToTheWholeAgentAndNeedAZoneAndDailyRows() throws IOException {
    assertThat(read(GOOD + "interval: 1d\nlocalDay: true\nzone: Asia/Tokyo").days())
        .hasToString("Asia/Tokyo");
    Map.of(
            "localDay: true\nzone: Asia/Tokyo", "interval: 1d",
            "localDay: true\ninterval: 1d", "needs the site's zone",
            "zone: Asia/Tokyo", "belongs to its input",
            "    localDay: true", "at the top of the file",
            "    clock: 12h", "AM and PM")
        .forEach(
            (added, words) ->
                assertThatThrownBy(() -> read(GOOD + added)).hasMessageContaining(words));
  }

  @Test
  void aBrokerMayLieBehindAProxyWithOrWithoutALogin() throws IOException {
    String behind = GOOD.replace("tcp://127.0.0.1:1883", "wss://broker/mqtt\n  proxy: %s");
    assertThat(read(behind.formatted("http://proxy:3128")).broker().proxy())
        .isEqualTo(new HttpProxy("proxy", 3128, null, null));
    EdgeConfig config =
        read(behind.formatted("{url: 'http://proxy:8080', username: gw, passwordFile: secret}"));
    assertThat(config.broker().proxy()).isEqualTo(new HttpProxy("proxy", 8080, "gw", "hunter2"));
    assertThat(config.toString()).doesNotContain("hunter2");
    assertThatThrownBy(() -> read(behind.formatted("proxy:3128")))
        .hasMessageContainingAll("broker.proxy", "http://host:3128");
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
          type: csv            | type: modem           | inputs[0].type: "modem" is not one of csv, http, modbus
          asset: pump          | signals: [{column: a}]| inputs[0].signals[0].asset: name it here
          path: pump.csv       | path: "*/a.csv"       | inputs[0].path: only a file's name may have *
          asset: pump          | asset: a/b            | inputs[0].asset: invalid asset name
          inputs:              | metrics: 9464\\ninputs: | metrics: expected fields with names
          inputs:              | metrics: {bind: "::1"}\\ninputs: | metrics.port: this field is required
          inputs:              | metrics: {port: 0}\\ninputs: | metrics.port: 0 is not a whole number between 1 and 65535
          """)
  void aFaultIsOneLineThatNamesFileAndField(String good, String bad, String message) {
    assertThatThrownBy(() -> read(GOOD.replace(good, bad.translateEscapes())))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.resolve("agent.yaml") + ": ")
        .hasMessageContaining(message)
        .hasMessageNotContainingAny("\n", "hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          modbus, host: h, signals: [{signal: a}]                               | signals[0].holding: give a register's address
          modbus, host: "h:502", signals: [{signal: a, input: 1}]               | the port has a field of its own
          modbus, host: h, signals: [{signal: a, input: 1, format: real}]       | "real" is not one of int16
          modbus, host: h, signals: [{signal: a, input: 1}, {signal: a, input: 2}] | pump has the signal "a" twice
          modbus, host: h, signals: [{signal: a, input: 1, summaries: [top]}]   | "top" is not one of median
          mqtt, url: "tcp://h", signals: [{signal: a, topic: "a/#"}]            | is not one topic
          mqtt, url: "tcp://h", signals: [{signal: a, topic: t, pointer: a.b}]  | is not a JSON pointer
          mqtt, url: "tcp://h", persistent: true, signals: [{signal: a, topic: t}] | need their own time
          sparkplug, url: "tcp://h", group: g                                   | inputs[1].node: this field is required
          opcua, url: "http://h"                                                | looks like opc.tcp://
          opcua, url: "opc.tcp://h", trust: secret                              | is not a certificate
          opcua, url: "opc.tcp://h", signals: [{signal: a, node: Pump}]         | "Pump" is not a node id
          """)
  void anInputsFaultNamesItsField(String input, String message) {
    assertThatThrownBy(() -> read(GOOD + "  - {asset: pump, type: " + input + "}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
