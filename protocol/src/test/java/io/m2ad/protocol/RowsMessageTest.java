package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowsMessageTest {
  private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");
  private static final String GOOD = "{'time': '2026-03-01T10:00:00Z', 'values': {'a': 1}}";

  private static RowsMessage decode(String json) throws MalformedMessageException {
    return RowsMessage.decode(json.replace('\'', '"').getBytes(UTF_8), NOW);
  }

  @Test
  void valuesAreNumbersTextOrMissing() throws MalformedMessageException {
    RowsMessage message =
        decode(
            "{'source': 'g', 'interval': 'PT1H', 'new': 1, 'rows': [{'time':"
                + " '2026-03-01T11:00:00+01:00', 'values': {'a': 3.2, 'b': '4.5', 'on': true,"
                + " 'gone': null, 'mode': 'run'}}]}");
    assertThat(message.rows())
        .containsExactly(
            new RowsMessage.Values(
                Instant.parse("2026-03-01T10:00:00Z"),
                Map.of("a", 3.2, "b", 4.5, "on", 1.0),
                Map.of("mode", "run")));
    assertThat(RowsMessage.decode(message.encode(), NOW)).isEqualTo(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'time': '2026-03-01T09:00:00Z', 'values': {'a': NaN}}         | "a" is not finite
          {'time': '2026-03-01T09:00:00Z', 'values': {'a': -Infinity}}   | "a" is not finite
          {'time': '2026-03-01T09:00:00Z', 'values': {'a': 1e999}}       | "a" is not finite
          {'time': '2026-03-01T09:00:00Z', 'values': {'a': 'inf'}}       | "a" is not finite
          {'time': '2026-03-01T09:00:00Z', 'values': {'a': [1]}}         | "a" is not a number
          {'time': '2026-03-01T09:00:00Z', 'values': {'': 1}}            | signal name
          {'time': '2026-03-01T09:00:00Z'}                               | needs "values"
          {'time': '2026-03-01T12:11:00Z', 'values': {}}                 | in the future
          {'time': '1969-03-01T12:00:00Z', 'values': {}}                 | before 1970
          {'time': '2026-03-01T09:00:00', 'values': {}}                  | with a zone
          7                                                              | with a zone
          """)
  void aBadRowIsRefusedAndItsNeighbourStands(String row, String reason)
      throws MalformedMessageException {
    RowsMessage message = decode("{'source': 'g', 'rows': [" + row + ", " + GOOD + "]}");
    assertThat(message.rows()).hasSize(1);
    assertThat(message.refused())
        .singleElement()
        .extracting(RowsMessage.Refusal::reason)
        .asString()
        .contains(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                               | not a JSON object
          null                                             | not a JSON object
          {'source': 'g', 'rows': [                        | not valid JSON at line 1
          {'source': 'g', 'rows': []} x                    | not valid JSON
          {'rows': []}                                     | needs a "source"
          {'source': 'a/b', 'rows': []}                    | invalid source name "a/b"
          {'source': 'g', 'interval': 'PT0S', 'rows': []}  | the interval "PT0S"
          """)
  void aMalformedMessageSaysWhy(String json, String reason) {
    assertThatThrownBy(() -> decode(json))
        .isInstanceOf(MalformedMessageException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void deepNestingAndGreatSizeAreRefused() {
    assertThatThrownBy(() -> decode("{'source': 'g', 'rows': [" + "0,".repeat(20_000) + "0]}"))
        .hasMessageContaining("20001 rows");
    assertThatThrownBy(() -> decode("[" + "{},".repeat(2_000_000) + "0]"))
        .hasMessageContaining("too many values");
    assertThatThrownBy(() -> decode("[".repeat(100_000)))
        .isInstanceOf(MalformedMessageException.class);
    assertThatThrownBy(() -> decode(" ".repeat(RowsMessage.LARGEST_BYTES + 1)))
        .hasMessageContaining("the limit is");
  }
}
