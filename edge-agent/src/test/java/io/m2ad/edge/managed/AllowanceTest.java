package io.m2ad.edge.managed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.FileSecrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllowanceTest {
  private static final String MANAGED =
      """
      hosts: [plc, "db:5432", "https://pi", other, proxy, "jdbc:odd:historian;x=1"]
      folders: [logs]
      drivers: [jdbc/pg.jar]
      secrets:
        db: {value: hunter2, to: ["postgresql://db:5432"]}
        pi: {value: t0ken, to: ["https://pi"]}
        plc: {value: s3cret, to: ["ssl://plc"]}
        own: {keyFile: own.key, to: [plc]}
      """;

  @TempDir Path folder;

  private static Fields fields(String yaml) {
    return Fields.parse(new YAMLMapper(), yaml.getBytes(UTF_8));
  }

  private JsonNode admit(String input) {
    return new Allowance(fields(MANAGED), folder, List.of(folder.resolve("data")))
        .admit(fields("inputs: [{" + input + "}]"))
        .at("/inputs/0");
  }

  @Test
  void whatIsListedPassesAndGetsItsSecrets() {
    String sql = "type: sql, driver: jdbc/pg.jar, url: ";
    assertThat(
            admit(sql + "'jdbc:postgresql://DB/plant?sslmode=require', password: {secret: db}")
                .path("password")
                .asText())
        .isEqualTo("hunter2");
    assertThat(admit(sql + "'jdbc:postgresql://db/plant'").has("password"))
        .as("no .pgpass")
        .isTrue();
    assertThat(admit(sql + "'jdbc:odd:historian;x=1'").has("password")).isFalse();
    assertThat(
            admit(
                    "type: http, url: 'https://pi/x?from={from}&pageToken={next}', headers:"
                        + " {Accept: text/csv, X-Key: {secret: pi}}, parameters: {signal: a,"
                        + " apiKey: {secret: pi}}")
                .toString())
        .contains("\"X-Key\":\"t0ken\"", "\"apiKey\":\"t0ken\"");
    assertThat(
            admit("type: mqtt, url: 'ssl://plc', certificate: logs/own.pem, key: {secret: own}")
                .path("key")
                .asText())
        .endsWith("own.key");
    assertThat(admit("type: csv, path: 'logs/hall/*.csv'").path("path").asText())
        .isEqualTo("logs/hall/*.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: script, path: logs/a                                  | type: "script" is not one of
          type: csv, path: logs/a.csv, command: x                     | command: no such field
          type: csv, path: agent.yaml                                 | managed.folders
          type: csv, path: logs-old/a.csv                             | managed.folders
          type: csv, path: 'logs*'                                    | managed.folders
          type: csv, path: logs/../agent.yaml                         | must not have ".."
          type: modbus, host: drive                                   | host: the gateway's file does not list modbus://drive:502
          type: opcua, url: 'opc.tcp://plc', trust: plc.der           | trust:
          type: opcua, url: 'opc.tcp://plc', trust: '/a/-----BEGIN'   | trust:
          type: opcua, url: 'opc.tcp://plc', privateKey: logs/k       | privateKey: secrets stay on the gateway
          type: mqtt, url: 'tcp://plc', password: plain               | password: secrets stay on the gateway
          type: mqtt, url: 'tcp://plc', passwordFile: logs/a          | passwordFile: secrets stay
          type: mqtt, url: 'tcp://plc', passwordEnv: HOME             | passwordEnv: secrets stay
          type: mqtt, url: 'tcp://plc', password: {secret: none}      | has no secret "none"
          type: mqtt, url: 'tcp://plc', password: {secret: plc}       | go to tcp://plc:1883
          type: mqtt, url: 'ssl://other', password: {secret: plc}     | go to ssl://other:8883
          type: mqtt, url: 'ssl://plc', password: {secret: own}       | is a keyFile
          type: mqtt, url: 'ssl://plc', certificate: logs/both.pem    | name its key too
          type: mqtt, url: 'ssl://plc', proxy: 'http://far:3128'      | proxy: the gateway's file does not list
          type: mqtt, url: 'ssl://plc', proxy: 'http://proxy:1', password: {secret: plc} | go to http://proxy:1
          type: mqtt, url: 'ssl://plc', proxy: {url: 'http://proxy:1', password: {secret: plc}} | proxy.password:
          type: http, url: 'http://pi/x'                              | does not list http://pi:80
          type: http, url: 'https://pi@other/x'                       | seems to hold a login
          type: http, url: 'https://pi{next}/x'                       | it is not an address
          type: http, url: 'file:///a'                                | it is not an address
          type: http, url: 'https://other/', token: {secret: pi}      | token: the gateway's file does not let
          type: http, url: 'https://other/', headers: {A: {secret: pi}} | headers.A: the gateway's file does not let
          type: http, url: 'https://pi/', headers: {X-Key: plain}     | headers.X-Key: secrets stay
          type: http, url: 'https://pi/', parameters: {q: {secret: pi}} | parameters.q: only a parameter
          type: sql, url: 'jdbc:postgresql://db/p', driver: logs/a.jar | managed.drivers
          type: sql, url: 'jdbc:postgresql://db:5433/p'               | does not list postgresql://db:5433
          type: sql, url: 'jdbc:postgresql://db,other/p'              | only for one host
          type: sql, url: 'jdbc:postgresql://db/p?socketFactory=a.B'  | its parameter "socketFactory"
          type: sql, url: 'jdbc:postgresql://db/p?ssl=true&host=other' | its parameter "host"
          type: sql, url: 'jdbc:sqlserver://plc;failoverPartner=far'  | its parameter "failoverPartner"
          type: sql, url: 'jdbc:mariadb://plc/p'                      | list this very address
          type: sql, url: 'jdbc:odd:historian;x=1;y=2'                | list this very address
          """)
  void allElseIsRefusedWithItsPlace(String input, String words) {
    assertThatThrownBy(() -> admit(input))
        .hasMessageStartingWith("inputs[0].")
        .hasMessageContaining(words);
  }

  @Test
  void aLinkDoesNotLeadOutOfAListedFolder() throws IOException {
    Path logs = Files.createDirectories(folder.resolve("logs"));
    Files.createSymbolicLink(
        logs.resolve("out"), Files.createDirectories(folder.resolve("private")));
    for (String path : List.of("logs/out/a.csv", "logs/*", "logs")) {
      assertThatThrownBy(() -> admit("type: csv, path: '" + path + "'"))
          .hasMessageContaining("by a link");
    }
  }

  @Test
  void aListedFolderMustNotHoldTheAgentsOwnFiles() {
    assertThatThrownBy(
            () -> new Allowance(fields("folders: [.]"), folder, List.of(folder.resolve("data"))))
        .hasMessageContainingAll("folders:", "the server must not read");
  }

  @Test
  void theServersCopyOfAFileHasNoSecret() {
    JsonNode copy =
        FileSecrets.withheld(
            fields(
                    """
                    broker: {password: hunter2, passwordFile: secret, key: "-----BEGIN PRIVATE KEY-----hunter2"}
                    managed: {secrets: {db: {value: hunter2, to: [db]}}}
                    inputs:
                      - {url: "https://u:hunter2@pi/x?db=plant&p=hunter2&api_key=hunter2", token: hunter2}
                      - {headers: {Accept: text/csv, X-Key: hunter2}, parameters: {q: flow, sig: hunter2}}
                      - {url: "jdbc:oracle:thin:u/hunter2@db:1521/x", body: '{"password": "hunter2"}'}
                    """)
                .toJson());
    assertThat(copy.toString())
        .doesNotContain("hunter2")
        .contains("db=plant", "text/csv", "flow", "\"secret\"");
    assertThatThrownBy(() -> FileSecrets.requireAll(copy, ""))
        .hasMessageStartingWith("broker.password: ");
  }
}
