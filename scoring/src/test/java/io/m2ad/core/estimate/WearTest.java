package io.m2ad.core.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.Scorer;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WearTest {

  private static final String NAMED = "{'covariates': ['load']}";

  /** The only alert begins within so many rows of the wear, names the sensor, and stays. */
  private static void assertWarns(Fan fan, Model model, int within, String... sensors) {
    List<Episode> alerts = fan.alerts(model);
    assertThat(alerts).hasSize(1);
    assertThat(fan.rowAt(alerts.get(0).start())).isBetween(100, 100 + within);
    assertThat(Fan.first(alerts.get(0).onset())).isIn((Object[]) sensors);
    assertThat(Fan.first(alerts.get(0).peak())).isIn((Object[]) sensors);
    assertThat(alerts.get(0).resolved()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {NAMED, "{}"})
  void wearRaisesOneAlertThatIsNeverForgiven(String settings) {
    Fan fan = Fan.of(6, 700, 1500).plus("s2", Fan.wearFrom(100));
    assertWarns(fan, fan.model(settings), 72, "s2");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 6, 191})
  void aHealthyMachineRaisesNone(int sensors) {
    Fan fan = Fan.of(sensors, 336, 3000);
    assertThat(fan.alerts(fan.model())).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 191})
  void oneSensorIsEnough(int sensors) {
    Fan fan = Fan.of(sensors, 336, 500).plus("s0", Fan.wearFrom(100));
    assertWarns(fan, fan.model(), 96, "s0");
  }

  @Test
  void aComputedSignalAndItsInputsDoNotExplainEachOtherAway() {
    Fan fan = Fan.of(4, 840, 400).plus("s1", Fan.wearFrom(10));
    Score last =
        fan.scores(fan.model("{'covariates': ['load'], 'computed': {'rise': 's1 - s0'}}")).get(399);
    Map<String, Double> errors =
        last.sensors().stream()
            .collect(
                Collectors.toMap(
                    SensorScore::signal, sensor -> sensor.observed() - sensor.expected()));
    assertThat(last.anomalous()).isTrue();
    assertThat(errors.get("s1")).isCloseTo(5, within(0.6));
    assertThat(errors.get("rise")).isCloseTo(5, within(0.6));
    assertThat(errors.get("s0")).isCloseTo(0, within(0.6));
  }

  @Test
  void aSpikySensorDoesNotRaiseTheLimitOfAQuietOne() {
    Fan calm = Fan.of(6, 700, 500).plus("s2", Fan.wearFrom(100));
    Random random = new Random(2);
    Fan spiky = calm.plus("s4", t -> random.nextInt(25) == 0 ? 15 : random.nextGaussian());
    assertThat(spiky.rowAt(spiky.alerts(spiky.model()).get(0).start()))
        .isCloseTo(calm.rowAt(calm.alerts(calm.model()).get(0).start()), within(9));
  }

  @ParameterizedTest
  @ValueSource(strings = {NAMED, "{}"})
  void sensorsThatFailTogetherDoNotExplainEachOtherAway(String settings) {
    // The three share a noise of their own, so each is by far best estimated from the other two.
    double[] shared = new Random(3).doubles(1200, -1, 1).toArray();
    IntToDoubleFunction both = t -> shared[t + 700] + Fan.wearFrom(100).applyAsDouble(t);
    Fan fan = Fan.of(8, 700, 500).plus("s0", both).plus("s1", both).plus("s2", both);
    Model model = fan.model(settings);
    assertWarns(fan, model, 200, "s0", "s1", "s2");
    assertThat(fan.scores(model).get(499).topSensors().subList(0, 3))
        .extracting(SensorScore::signal)
        .containsExactlyInAnyOrder("s0", "s1", "s2");
  }

  @Test
  void theExpectedValueIsThatOfAHealthyMachineAtThisLoad() {
    Fan healthy = Fan.of(6, 700, 500);
    Score score = healthy.plus("s2", Fan.wearFrom(100)).scores(healthy.model("{}")).get(499);
    Row truth = healthy.later().get(499);
    for (SensorScore sensor : score.sensors()) {
      assertThat(sensor.expected()).isCloseTo(truth.number(sensor.signal()), within(0.4));
    }
    SensorScore worn = score.topSensors().get(0);
    assertThat(worn.band()).isBetween(0.2, 0.6);
    assertThat(worn.errors()).containsOnlyKeys("forecast", "estimate");
    assertThat(worn.errors().get("estimate")).isCloseTo(5, within(0.4));
  }

  @Test
  void wearShowsThroughMissingValues() {
    Random random = new Random(4);
    Fan fan = Fan.of(6, 700, 500).plus("s2", Fan.wearFrom(100));
    for (String signal : List.of("load", "s1", "s2", "s3", "s4")) {
      fan = fan.plus(signal, t -> random.nextInt(5) == 0 ? Double.NaN : 0);
    }
    assertWarns(fan, fan.model(), 110, "s2");
  }

  @Test
  void aRowThatLacksTheWearingSensorDoesNotDelayItsAlert() {
    Random random = new Random(5);
    Fan whole =
        Fan.of(3, 700, 300).plus("room", t -> random.nextGaussian()).plus("s2", Fan.wearFrom(100));
    Model model = whole.model();
    Instant start = whole.alerts(model).get(0).start();
    int lost = whole.rowAt(start) - 15;
    Fan withGap = whole;
    for (String signal : List.of("load", "s0", "s1", "s2")) {
      withGap = withGap.plus(signal, t -> t == lost ? Double.NaN : 0);
    }
    assertThat(withGap.alerts(model)).extracting(Episode::start).containsExactly(start);
  }

  @Test
  void aSensorThatComesBackSpoilsNoEstimateFromItsRunningAverage() {
    Random random = new Random(6);
    double[] flow = new double[1300];
    Arrays.setAll(
        flow, i -> 20 + Math.sin(i * 0.7) + Math.sin(i * 0.4) + 0.3 * random.nextGaussian());
    double[] level = flow.clone();
    for (int i = 1; i < level.length; i++) {
      level[i] = 0.7 * level[i - 1] + 0.3 * flow[i];
    }
    Fan fan =
        Fan.of(2, 700, 600)
            .plus("flow", t -> flow[t + 700])
            .plus("level", t -> level[t + 700] + 0.01 * random.nextGaussian());
    for (String signal : List.of("flow", "level")) {
      fan = fan.plus(signal, t -> t > 0 && t % 50 == 0 ? Double.NaN : 0);
    }
    assertThat(fan.alerts(fan.model())).isEmpty();
  }

  @Test
  void losingMostSignalsRaisesNoAlert() {
    Fan fan = Fan.of(6, 700, 800);
    for (String signal : List.of("load", "s1", "s2", "s3", "s4")) {
      fan = fan.plus(signal, t -> t >= 100 && t < 600 ? Double.NaN : 0);
    }
    assertThat(fan.alerts(fan.model())).isEmpty();
  }

  @Test
  void aSensorWithoutWeightIsNeitherTestedNorLeanedOn() {
    Fan fan = Fan.of(3, 700, 600).plus("s1", Fan.wearFrom(100));
    Model model = fan.model("{}");
    assertThat(fan.alerts(model.with(model.calibration().without(Set.of("s1"))))).isEmpty();
    assertThat(
            fan.plus("s0", t -> 4)
                .scores(model.with(model.calibration().without(Set.of("s1"))))
                .get(50)
                .topSensors())
        .extracting(SensorScore::signal)
        .doesNotContain("s1");
  }

  @Test
  void onlyTheHarmfulDirectionAlerts() {
    Fan healthy = Fan.of(4, 700, 500);
    Model model = healthy.model("{'signals': {'s2': {'direction': 'rise'}}}");
    assertWarns(healthy.plus("s2", Fan.wearFrom(100)), model, 72, "s2");
    assertThat(healthy.plus("s2", t -> -Fan.wearFrom(100).applyAsDouble(t)).alerts(model))
        .isEmpty();
    assertThat(healthy.plus("s2", t -> t < 100 ? 0 : -25).alerts(model)).isEmpty();
  }

  @Test
  void aHarmlessChangeDoesNotHideAHarmfulOne() {
    Fan fan =
        Fan.of(6, 700, 300).plus("s1", t -> t >= 20 ? -1.8 : 0).plus("s2", t -> t >= 100 ? 1.3 : 0);
    assertWarns(
        fan, fan.model("{'rebase': false, 'signals': {'s1': {'direction': 'rise'}}}"), 12, "s2");
  }

  @Test
  void oneWildCovariateDoesNotEndAnAlert() {
    Fan fan =
        Fan.of(6, 700, 500).plus("s2", Fan.wearFrom(100)).plus("load", t -> t == 250 ? 432.1 : 0);
    assertWarns(fan, fan.model(), 72, "s2");
  }

  @Test
  void aSensorThatIsPinnedAtARoundValueStaysFlagged() {
    Fan healthy = Fan.of(4, 700, 200);
    Fan fan = healthy.plus("s2", t -> t >= 100 ? 40 - healthy.later().get(t).number("s2") : 0);
    assertThat(fan.scores(fan.model()).subList(102, 200)).allMatch(Score::anomalous);
  }

  @Test
  void aStricterSignificanceWarnsLater() {
    Fan fan = Fan.of(6, 700, 500).plus("s2", Fan.wearFrom(100));
    Model usual = fan.model();
    Model strict =
        usual.with(usual.calibration().under(usual.manifest().definition().withSignificance(1e-8)));
    assertThat(fan.alerts(strict).get(0).start()).isAfter(fan.alerts(usual).get(0).start());
  }

  @Test
  void fewerDigitsThanInTheHistoryAreNoFault() {
    Random random = new Random(5);
    Fan fan =
        Fan.of(4, 700, 500)
            .plus("level", t -> t < 0 ? 2.974 + 0.001 * random.nextGaussian() : 2.97);
    assertThat(fan.alerts(fan.model())).isEmpty();
  }

  @Test
  void aScorerThatIsRestoredAtEveryRowGivesTheSameScores() {
    Fan fan =
        Fan.of(5, 400, 700, Interval.HOUR, t -> t > 600 ? 1.4 : 1, t -> Math.floorMod(t, 24) < 5)
            .plus("s0", Fan.wearFrom(300))
            .plus("s1", t -> t > 20 ? 3 : 0)
            .plus("s3", t -> t % 11 == 0 ? Double.NaN : 0);
    Model model = fan.model();
    Scorer whole = model.openScorer();
    byte[] state = whole.save();
    for (Row row : fan.later()) {
      Scorer restored = model.restoreScorer(state);
      assertThat(restored.accept(row)).isEqualTo(whole.accept(row));
      assertThat(restored.watchList()).isEqualTo(whole.watchList());
      state = restored.save();
    }
    assertThat(whole.watchList()).isNotEmpty();
  }
}
