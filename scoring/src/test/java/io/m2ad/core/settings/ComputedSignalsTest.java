package io.m2ad.core.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.core.Definitions;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComputedSignalsTest {
  private static final Row ROW =
      Row.of(
          Instant.EPOCH,
          Map.of("a", 2.0, "b", 8.0, "oil [in]/x", 3.0, "zero", 0.0, "code", -9999.0));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          b - a - 1             | 5
          b/a*2                 | 8
          a + b * 2             | 18
          (a + b) * .5e1        | 50
          -a^2                  | -4
          a^a^3                 | 256
          a^-1                  | 0.5
          max(a, 1, b) - min(a, b) | 6
          sqrt(abs (a - 18))    | 4
          [oil [in]]/x] * a     | 6
          a / zero              | NaN
          ln(a - b)             | NaN
          a + missing^0         | NaN
          a - code              | NaN
          """)
  void itCalculates(String formula, double value) {
    assertThat(Formula.parse(formula).of(ROW)).isEqualTo(Double.valueOf(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a +                       | ends where a number, a signal
          (a + b                    | ends where ")" should follow
          a * 1,5                   | at character 6: one of + - * / ^ should come here
          oil temp - a              | at character 5
          java.lang.System.exit(1)  | at character 1: there is no function java.lang.System.exit
          3 + 4                     | names no signal
          """)
  void aFaultIsRefusedWithItsPlace(String formula, String message) {
    assertThatThrownBy(() -> Formula.parse(formula))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theDeepestThatFitsIsRead() {
    assertThat(Formula.parse("(".repeat(249) + "a" + ")".repeat(249)).of(ROW)).isEqualTo(2);
    assertThatThrownBy(() -> Formula.parse("(".repeat(100_000)))
        .hasMessageContaining("may have 500");
  }

  @Test
  void oneMayRestOnAnotherButNotOnItself() {
    AssetDefinition definition = Definitions.of("{'computed': {'c': 'd * 2', 'd': 'b - a'}}");
    assertThat(definition.computed().addTo(ROW).number("c")).isEqualTo(12);
    assertThat(definition.computed().inputs()).containsExactly("b", "a");
    assertThat(AssetDefinition.from(Fields.of(definition.toJson()))).isEqualTo(definition);
    assertThatThrownBy(() -> Definitions.of("{'computed': {'c': 'd * 2', 'd': 'c - a'}}"))
        .hasMessageContaining("computed from itself");
  }

  @Test
  void aFormulaFollowsARenamedSignal() {
    assertThat(
            Definitions.of("{'computed': {'c': 'a + abs(a)'}}")
                .renamed(name -> name.equals("a") ? "TT 1" : name)
                .computed()
                .formulas()
                .get("c"))
        .hasToString("[TT 1] + abs([TT 1])");
  }

  @Test
  void aCovariateIsNotMadeOfSensors() {
    assertThatThrownBy(
            () -> Definitions.of("{'covariates': ['c', 'a'], 'computed': {'c': 'a * b'}}"))
        .hasMessageContaining("explain away a fault of the sensor \"b\"");
  }
}
