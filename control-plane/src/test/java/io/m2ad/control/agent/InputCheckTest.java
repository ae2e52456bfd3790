package io.m2ad.control.agent;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputCheckTest {
  @Test
  void theDocumentedInputsPass() throws IOException {
    Fields example = AgentFile.parse(Files.readString(Path.of("../deploy/edge-agent.yaml")));
    assertThatCode(() -> InputCheck.check(example)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: csv, path: 'logs/*.csv', asset: a, signals: {AMPS: current}}",
        "{type: csv, path: a.csv, signals: [{column: x, asset: a}, {column: y, signal: x, asset:"
            + " b}]}",
        "{type: mqtt, url: 'tcp://b', topic: 'plant/{asset}/t', signals: [{field: amps}]}",
        "{type: sparkplug, url: 'tcp://b', asset: a, group: g, node: n}",
        "{type: sql, url: 'jdbc:x:y', driver: d, machineColumn: m, from: 730d, query: '/* all */"
            + " (SELECT :from, :to)'}",
        "{type: http, url: 'https://h/r?from={from}', asset: a, from: '2026-01-31T06:00:00Z',"
            + " signals: [{tag: t}]}"
      })
  void soDoTheRarerForms(String input) {
    assertThatCode(() -> check(input)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: ftp | type: "ftp" is not one of
          type: csv, path: a.csv | asset: this field is required
          type: csv, path: a.csv, asset: a b | asset:
          type: csv, path: a.csv, asset: a, zone: Mars | zone:
          type: csv, path: '*/a.csv', asset: a | path: only a file's name
          type: csv, path: a, asset: a, signals: [{column: x, scale: 0}] | signals[0].scale: 0 would
          type: csv, path: a, asset: a, signals: [{column: x}, {column: x}] | signals[1].column: "x" is listed twice
          type: csv, path: a, asset: a, signals: [{column: x}, {column: y, signal: x}] | signals[1].signal: a has a signal
          type: opcua, url: 'plc:4840', asset: a | url: "plc:4840" is not an address
          type: opcua, url: 'opc.tcp://plc', asset: a | signals: add at least one
          type: opcua, url: 'opc.tcp://plc', asset: a, signals: [{signal: x, node: Pump}] | signals[0].node:
          type: modbus, host: 'plc:502' | host: "plc:502" is not
          type: modbus, host: plc, asset: a, signals: [{signal: x}] | signals[0].holding: give one
          type: modbus, host: plc, asset: a, signals: [{signal: x, coil: 1, format: int16}] | signals[0].format:
          type: mqtt, url: scada | url: a broker's address
          type: mqtt, url: 'tcp://b', asset: a, signals: [{signal: x}] | signals[0].topic: this field is required
          type: mqtt, url: 'tcp://b', asset: a, signals: [{signal: x, topic: 'a/#'}] | signals[0].topic: "a/#"
          type: mqtt, url: 'tcp://b', asset: a, signals: [{topic: t}] | signals[0].signal: this field is required
          type: mqtt, url: 'tcp://b', asset: a, signals: [{topic: t, pointer: v}] | signals[0].pointer:
          type: sparkplug, url: 'tcp://b', asset: a, group: g | node: this field is required
          type: sql, url: 'jdbc:x://h?password=p' | url: it holds a password
          type: sql, url: 'jdbc:x:y', driver: d, query: DELETE | query: the agent only reads
          type: sql, url: 'jdbc:x:y', driver: d, query: 'SELECT :from' | query: it needs both
          type: http, url: historian | url: it is not an address
          type: http, url: 'http://h', from: 2026-02-30 | from: "2026-02-30" is not a date
          type: http, url: 'http://h', format: csv, rows: /items | rows: it points into JSON
          type: http, url: 'http://h', asset: a, signals: [{signal: x}] | signals[0].tag: give either
          """)
  void aMistakeIsRefusedAtItsField(String input, String refusal) {
    assertThatThrownBy(() -> check("{" + input + "}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("inputs[0]." + refusal);
  }

  @Test
  void twoInputsThatWouldShareANameNeedTheirOwn() {
    String first = "{type: modbus, host: plc, asset: a, signals: [{signal: x, holding: 1}]}, ";
    String second = "{type: modbus, host: plc, asset: b, signals: [{signal: x, holding: 2}], %s}";

    assertThatThrownBy(() -> check(first + second.formatted("unitId: 1")))
        .hasMessageStartingWith("inputs[1].name: ");
    assertThatCode(() -> check(first + second.formatted("unitId: 2"))).doesNotThrowAnyException();
    assertThatCode(() -> check(first + second.formatted("name: b"))).doesNotThrowAnyException();
  }

  private static void check(String inputs) {
    InputCheck.check(AgentFile.parse("inputs: [" + inputs + "]"));
  }
}
