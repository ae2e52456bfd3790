package io.m2ad.core.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.core.estimate.Conditions.Mode;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Interval;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModesTest {

  private static final String NAMED = "{'covariates': ['load']}";

  private static boolean isWeekend(int t) {
    return Math.floorMod(t, 168) >= 120;
  }

  private static Fan resting(int later) {
    return Fan.of(5, 840, later, Interval.HOUR, t -> 1, ModesTest::isWeekend);
  }

  @ParameterizedTest
  @ValueSource(strings = {NAMED, "{}"})
  void stopsAndStartsAreFoundWithNoRule(String settings) {
    Fan fan = resting(400);
    List<Score> scores = fan.scores(fan.model(settings));
    for (int t = 0; t < scores.size(); t++) {
      Mode mode = scores.get(t).conditions().mode();
      assertThat(mode == Mode.STOPPED).isEqualTo(isWeekend(t));
      assertThat(mode == Mode.STARTING).isEqualTo(t % 168 == 0);
    }
    assertThat(scores).noneMatch(Score::anomalous);
    assertThat(scores.get(6).conditions().mode()).isEqualTo(Mode.HEAVY_LOAD);
    assertThat(scores.get(18).conditions().mode()).isEqualTo(Mode.LIGHT_LOAD);
  }

  @Test
  void aPersonsCutsPartTheLoadsExactly() {
    Fan fan = Fan.of(5, 840, 100);
    Model model =
        fan.model("{'covariates': ['load'], 'modes': {'by': 'load', 'cuts': [1.2, 0.7]}}");
    List<Score> scores = fan.scores(model);
    for (int t = 0; t < scores.size(); t++) {
      double load = fan.later().get(t).number("load");
      assertThat(scores.get(t).conditions().mode())
          .isEqualTo(
              load > 1.2 ? Mode.HEAVY_LOAD : load > 0.7 ? Mode.MEDIUM_LOAD : Mode.LIGHT_LOAD);
    }
    LoadBounds bounds = model.estimator().orElseThrow().loadBounds().orElseThrow();
    assertThat(bounds.signals()).containsExactly("load");
    assertThat(bounds.cuts().get(1)).isCloseTo(1.2, within(1e-9));
  }

  @Test
  void theirNamesAreInNoModel() {
    Fan fan = Fan.of(5, 400, 0);
    assertThat(fan.model("{'modes': {'names': {'light-load': 'Idle'}}}").manifest())
        .isEqualTo(fan.model("{}").manifest());
  }

  @Test
  void oneSensorThatFallsToZeroIsNoStop() {
    Fan fan = resting(100).plus("s1", t -> t >= 50 ? -30 : 0);
    Score last = fan.scores(fan.model()).get(99);
    assertThat(last.conditions().mode()).isNotEqualTo(Mode.STOPPED);
    assertThat(last.anomalous()).isTrue();
    assertThat(Fan.first(last)).isEqualTo("s1");
  }

  @ParameterizedTest
  @ValueSource(strings = {NAMED, "{}"})
  void aRestIsNoRecovery(String settings) {
    Fan fan = resting(900).plus("s2", t -> isWeekend(t) ? 0 : Fan.wearFrom(10).applyAsDouble(t));
    assertThat(fan.alerts(fan.model(settings)))
        .extracting(Episode::resolved)
        .containsExactly(false);
  }

  @Test
  void oneOfTwoWitnessesThatFailsIsNoStop() {
    Fan healthy = Fan.of(2, 840, 100, Interval.HOUR, t -> 1, ModesTest::isWeekend);
    Fan fan = healthy.plus("s1", t -> t >= 50 ? 0.5 - healthy.later().get(t).number("s1") : 0);
    assertThat(fan.scores(fan.model("{'ignore': ['load']}")))
        .noneMatch(score -> score.conditions().mode() == Mode.STOPPED);
  }

  @Test
  void aRepairDuringARestEndsTheAlertOnceTheMachineHasRun() {
    Fan fan = resting(192).plus("s2", t -> t >= 60 && t < 120 ? 3 : 0);
    assertThat(fan.alerts(fan.model())).extracting(Episode::resolved).containsExactly(false);
    Fan longer = resting(220).plus("s2", t -> t >= 60 && t < 120 ? 3 : 0);
    assertThat(longer.alerts(longer.model()))
        .extracting(Episode::reason)
        .containsExactly(Episode.Reason.RECOVERED);
  }

  @Test
  void aFaultThatShowsUnderHeavyLoadDoesNotEndUnderLightLoad() {
    IntPredicate heavy = t -> Math.floorMod(t, 144) < 48;
    Fan fan =
        Fan.of(5, 1008, 432, Interval.HOUR, t -> heavy.test(t) ? 3 : 1, t -> false)
            .plus("s2", t -> t >= 0 && heavy.test(t) ? 8 : 0);
    assertThat(fan.alerts(fan.model())).extracting(Episode::resolved).containsExactly(false);
  }

  @ParameterizedTest
  @ValueSource(strings = {NAMED, "{}"})
  void aLoadBeyondAllHistoryIsReportedAndIsNoFault(String settings) {
    Fan fan = Fan.of(5, 700, 500, Interval.HOUR, t -> t >= 100 && t < 300 ? 1.8 : 1, t -> false);
    Model model = fan.model(settings);
    List<Score> scores = fan.scores(model);
    assertThat(
            scores.subList(100, 360).stream()
                .filter(Score::anomalous)
                .map(score -> fan.rowAt(score.time())))
        .isEmpty();
    assertThat(scores.get(102).conditions().unseen()).isNotEmpty();
    assertThat(scores.subList(300, 500)).allMatch(score -> score.conditions().unseen().isEmpty());
    assertThat(fan.plus("s2", t -> t >= 150 ? 12 : 0).scores(model).get(198).anomalous()).isTrue();
  }
}
