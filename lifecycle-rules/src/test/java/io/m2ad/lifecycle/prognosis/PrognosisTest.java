package io.m2ad.lifecycle.prognosis;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.estimate.Conditions;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.settings.SignalLimits;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sensor that reads 50 when healthy. Its alert began at hour 240, and now is hour 300. */
class PrognosisTest {
  private static final SignalLimits TRIP_AT_70 = new SignalLimits(null, 70.0, null, null);

  /** It is at 10 now, and at 20 in hour 400. */
  private static double steady(int t) {
    return Math.max(0, t - 200) / 10.0;
  }

  private IntToDoubleFunction load = t -> 0;
  private double noise = 0.3;
  private double band = 1;
  private double share = 1;

  private static Instant hour(int t) {
    return Instant.EPOCH.plus(Duration.ofHours(t));
  }

  private List<Score> rows(IntToDoubleFunction wear) {
    Random random = new Random(1);
    return IntStream.rangeClosed(0, 300)
        .mapToObj(
            t -> {
              double usual = 50 + load.applyAsDouble(t);
              double observed = usual + wear.applyAsDouble(t) + noise * random.nextGaussian();
              double expected = band > 0 ? usual : observed;
              SensorScore sensor =
                  new SensorScore(
                      "x",
                      "",
                      share,
                      observed,
                      expected,
                      0,
                      Level.AS_TRAINED,
                      null,
                      band,
                      Map.of());
              return new Score(hour(t), t < 240 ? 1 : 20, 10, 0, List.of(sensor));
            })
        .toList();
  }

  private Optional<TimeToLimit> of(IntToDoubleFunction wear, SignalLimits limits) {
    return Prognosis.of(rows(wear), hour(240), Map.of("x", limits));
  }

  private static void assertHolds(Optional<TimeToLimit> given, int truth) {
    TimeToLimit range = given.orElseThrow();
    assertThat(hour(truth)).isBetween(range.earliest(), range.latest());
    assertThat(Duration.between(range.earliest(), range.latest()).toHours())
        .isLessThan(2L * (truth - 300));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 1})
  void steadyWearIsDated(double scatter) {
    noise = scatter;
    assertHolds(of(PrognosisTest::steady, TRIP_AT_70), 400 - (int) (12 * scatter));
  }

  @Test
  void wearThatSpeedsUpIsDatedSooner() {
    assertHolds(of(t -> Math.pow(Math.max(0, t - 200), 2) / 1000, TRIP_AT_70), 341);
  }

  @Test
  void aFallIsHeldAgainstTheLowerLimit() {
    IntToDoubleFunction fall = t -> -steady(t);
    Optional<TimeToLimit> range = of(fall, new SignalLimits(null, 70.0, null, 30.0));
    assertHolds(range, 400);
    assertThat(range.orElseThrow().limit()).isEqualTo("tripBelow");
    assertThat(of(fall, TRIP_AT_70)).isEmpty();
  }

  @Test
  void theDailyPeakOfTheLoadReachesTheLimitFirst() {
    load = t -> 5 * Math.sin(2 * Math.PI * t / 24);
    assertHolds(of(PrognosisTest::steady, TRIP_AT_70), 360);
  }

  @Test
  void aModelWithOnlyAForecastIsDatedByTheReadings() {
    band = 0;
    assertHolds(of(PrognosisTest::steady, TRIP_AT_70), 400);
  }

  @Test
  void stopsAreNoReadings() {
    SensorScore cold = new SensorScore("x", "", 0, 20, 45, 0, Level.AS_TRAINED, null);
    Conditions stopped = new Conditions(Conditions.Mode.STOPPED, List.of());
    List<Score> rows =
        rows(PrognosisTest::steady).stream()
            .map(
                row ->
                    row.time().getEpochSecond() / 3600 % 24 < 8
                        ? new Score(row.time(), 1, 10, 1, List.of(cold), stopped)
                        : row)
            .toList();
    assertHolds(Prognosis.of(rows, hour(240), Map.of("x", TRIP_AT_70)), 400);
  }

  @Test
  void theWarningLimitStandsInWhereTheTripLimitIsTooFarOff() {
    assertThat(
            of(PrognosisTest::steady, new SignalLimits(65.0, 70.0, null, null))
                .map(TimeToLimit::limit))
        .contains("tripAbove");
    assertThat(
            of(PrognosisTest::steady, new SignalLimits(65.0, 900.0, null, null))
                .map(TimeToLimit::limit))
        .contains("warningAbove");
  }

  @Test
  void whatDoesNotGrowHasNoDate() {
    assertThat(of(t -> 0, TRIP_AT_70)).isEmpty();
    assertThat(of(t -> t < 240 ? 0 : 10, TRIP_AT_70)).isEmpty();
    assertThat(of(t -> Math.min(10, Math.max(0, t - 200) / 4.0), TRIP_AT_70)).isEmpty();
    assertThat(of(t -> Math.max(0, 10 - Math.abs(t - 260) / 6.0), TRIP_AT_70)).isEmpty();
    assertThat(of(t -> t == 300 ? 15 : 0, TRIP_AT_70)).isEmpty();
  }

  @Test
  void aLimitThatIsPassedOrASensorWithNoPartInTheAlertHasNoDate() {
    assertThat(of(PrognosisTest::steady, new SignalLimits(null, 55.0, null, null))).isEmpty();
    assertThat(of(PrognosisTest::steady, SignalLimits.NONE)).isEmpty();
    assertThat(Prognosis.of(List.of(), hour(240), Map.of("x", TRIP_AT_70))).isEmpty();
    share = 0.01;
    assertThat(of(PrognosisTest::steady, TRIP_AT_70)).isEmpty();
  }

  @Test
  void ofALongAlertFewRowsAreReadAndTheNewestIsAmongThem() {
    List<Instant> times = IntStream.range(0, 50_000).mapToObj(PrognosisTest::hour).toList();
    assertThat(Prognosis.rowsToRead(times, hour(40_000)))
        .hasSizeBetween(1000, 2000)
        .isSorted()
        .endsWith(hour(49_999));
  }
}
