package io.m2ad.core.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.Definitions;
import io.m2ad.core.calibration.Tail;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssetDefinitionTest {
  @Test
  void aDefinitionSurvivesItsJson() {
    AssetDefinition definition =
        Definitions.of(
            "{'interval': '5m', 'covariates': ['load'], 'sources': ['a'], 'signals': {'load':"
                + " {'cuts': [98]}, 't': {'error': 'area', 'weight': 2}}}");
    assertThat(definition.signal("t").tail()).isEqualTo(Tail.TWO_SIDED);
    assertThat(Definitions.of(definition.toJson().toString())).isEqualTo(definition);
  }

  @Test
  void aBudgetSetsTheSignificanceAtWhateverTheIntervalBecomes() {
    AssetDefinition budget = Definitions.of("{'falseAlertEvery': '60d'}");
    assertThat(budget.significance()).isEqualTo(1.0 / 1440);
    assertThat(budget.withInterval(Interval.parse("5m")).significance()).isEqualTo(1.0 / 17_280);
    assertThat(Definitions.of(budget.toJson().toString())).isEqualTo(budget);
  }

  @Test
  void aPatchMergesObjectsAndNullRestoresADefault() throws JsonProcessingException {
    AssetDefinition before =
        Definitions.of(
            "{'off': 'a<1', 'significance': 0.01, 'retraining': {'policy': 'off', 'every': '7d'},"
                + " 'signals': {'a': {'error': 'area'}, 'b': {'weight': 1}}}");
    String patch =
        "{'off': null, 'falseAlertEvery': '60d', 'retraining': {'every': null}, 'signals': {'a':"
            + " {'weight': 0}, 'b': null}}";
    assertThat(before.with((ObjectNode) new ObjectMapper().readTree(patch.replace('\'', '"'))))
        .isEqualTo(
            Definitions.of(
                "{'falseAlertEvery': '60d', 'retraining': {'policy': 'off'}, 'signals': {'a':"
                    + " {'error': 'area', 'weight': 0}}}"));
  }

  @ParameterizedTest
  @CsvSource({
    "amps < 0.5, true",
    "amps<=0.2, true",
    "amps > 0.2, false",
    "amps >= .2, true",
    "amps == 2e-1, true",
    "amps != 0.2, false",
    "mode = Stopped, true",
    "mode != 'stopped', false",
    "mode < 3, false",
    "absent < 1, false",
    "absent != 1, false",
    "on = false, true"
  })
  void anOffRuleComparesOneSignal(String text, boolean off) {
    OffRule rule = OffRule.parse(text);
    assertThat(
            rule.matches(
                new Row(Instant.EPOCH, Map.of("amps", 0.2, "on", 0.0), Map.of("mode", "stopped"))))
        .isEqualTo(off);
    assertThat(OffRule.parse(rule.toString())).isEqualTo(rule);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'intervall': '1h'}                      | intervall: no such field
          {'interval': 'often'}                    | interval: "often" is not a length of time
          {'covariates': 'load'}                   | covariates: expected a list
          {'signals': {'t': {'tail': 'up'}}}       | signals.t.tail: "up" is not one of two-sided, upper, lower
          {'signals': {'t': {'cuts': [1]}}}        | signals.t.cuts: only a signal listed under covariates
          {'significance': 2}                      | significance: 2 is not between
          {'covariates': ['a'], 'ignore': ['a']}   | ignore: "a" is also named as a covariate
          {'detector': 'm2ad,'}                    | detector: "" is not a detector
          {'detector': 'm2ad, m2ad'}               | detector: "m2ad" is named twice
          {'detector': 'm2ad,spie-ad:x'}           | detector: "x" is not an option of spie-ad
          {'detector': 'x'}                        | detector: "x" is not a detector
          {'detector': 'aer:mean'}                 | detector: "mean" is not an option of aer; it takes one of pred, rec, sum, mult, and one of point, area, dtw
          {'detector': 'aer:sum:dtw:rec'}          | detector: aer cannot have both sum and rec
          {'detector': 'm2ad:sum'}                 | detector: "sum" is not an option of m2ad; it has none
          {'off': 'current'}                       | off: "current" is not one comparison
          {'off': 'a < 1 and b < 2'}               | off: "a < 1 and b < 2" is not one comparison
          {'off': 'current < low'}                 | off: "low" is not a number, which < needs
          {'off': 'a < 1', 'ignore': ['a']}        | off: "a" is ignored
          {'retraining': {'policy': 'on'}}         | retraining.policy: "on" is not one of automatic, propose, off
          {'rebase': 'no'}                         | rebase: expected true or false, found "no"
          {'preset': 'fast'}                       | preset: "fast" is not a preset; the presets are: default, paper
          {'falseAlertEvery': '60d', 'significance': 0.01} | falseAlertEvery: takes the place of significance
          {'falseAlertEvery': '9h', 'interval': '1h'}      | falseAlertEvery: PT9H is under ten rows of PT1H
          {'falseAlertEvery': '0s', 'interval': '1h'}      | falseAlertEvery: PT0S is under ten rows
          {'seed': 1, 'seed': 2}                   | line 1: not valid JSON: Duplicate field
          [1]                                      | expected fields with names, found a list
          """)
  void aFaultNamesItsField(String json, String message) {
    assertThatThrownBy(() -> Definitions.of(json))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void aDescriptionIsPatchedFieldByFieldAndReadsBack() {
    AssetDefinition definition =
        patched(
            Definitions.of(
                "{'criticality': 'high', 'signals': {'t': {'displayName': ' Gearbox\\n"
                    + "bearing ', 'unit': 'K', 'limits': {'warningAbove': 80, 'tripBelow': -5}}}}"),
            "{'signals': {'t': {'unit': '', 'limits': {'tripAbove': 95, 'tripBelow': null}}}}");

    assertThat(definition.signal("t").description())
        .isEqualTo(
            new SignalDescription(
                "Gearbox bearing", null, null, new SignalLimits(80.0, 95.0, null, null)));
    assertThat(AssetDefinition.from(Fields.of(definition.toJson()))).isEqualTo(definition);
    assertThat(definition.undescribed()).isEqualTo(AssetDefinition.DEFAULT);
    assertThatThrownBy(
            () -> patched(definition, "{'signals': {'t': {'limits': {'tripAbove': 70}}}}"))
        .hasMessageContaining("signals.t.limits.tripAbove")
        .hasMessageContaining("not above warningAbove");
  }

  @Test
  void describingACounterDoesNotChangeWhetherItIsScored() {
    AssetDefinition described =
        patched(
            Definitions.of("{'signals': {'kept': {}}}"),
            "{'signals': {'kept': {'unit': 'h'}, 'hours': {'unit': 'h'}}}");
    assertThat(described.undescribed().named()).containsExactly("kept");

    AssetDefinition undone =
        patched(described, "{'signals': {'kept': {'unit': null}, 'hours': {'unit': null}}}");
    assertThat(undone.named()).containsExactly("kept");
  }

  private static AssetDefinition patched(AssetDefinition definition, String patch) {
    return definition.with(
        Fields.parse(new ObjectMapper(), patch.replace('\'', '"').getBytes(UTF_8)).toJson());
  }
}
