package io.m2ad.lifecycle.recognition;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.baseline.Level;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KnownFaultsTest {
  private final Random random = new Random(1);

  private final KnownFaults<String> known =
      new KnownFaults<>(
          Map.of(
              "hot", pattern(200, t -> new double[] {2 + t / 10.0, 0, 0, 0}),
              "cold", pattern(200, t -> new double[] {-5, 0, 0, 0}),
              "loose", pattern(200, t -> new double[] {0, 6 * Math.sin(t), 3 * Math.sin(t), 0}),
              "clogged", pattern(200, t -> new double[] {0, 5, -3, 0})));

  /** Hourly flagged rows, whose sensors are off by so many bands, with some noise. */
  private List<Score> rows(int count, double band, IntFunction<double[]> bands) {
    return IntStream.range(0, count)
        .mapToObj(
            t ->
                new Score(
                    Instant.EPOCH.plus(Duration.ofHours(t)),
                    20,
                    10,
                    0,
                    IntStream.range(0, 4)
                        .mapToObj(k -> sensor(k, bands.apply(t)[k], band))
                        .toList()))
        .toList();
  }

  private SensorScore sensor(int number, double bands, double band) {
    double error = (bands + 0.3 * random.nextGaussian()) * (band > 0 ? band : 1);
    double share = bands == 0 ? 0 : 1;
    return new SensorScore(
        "s" + number, "", share, 50 + error, 50, 0, Level.AS_TRAINED, null, band, Map.of());
  }

  private FaultPattern pattern(int count, IntFunction<double[]> bands) {
    return FaultPattern.EMPTY.with(rows(count, 1, bands));
  }

  private List<String> like(FaultPattern alert) {
    return known.like(alert).stream().map(KnownFaults.Match::fault).toList();
  }

  @Test
  void aFaultIsKnownByItsSensorsAndTheirDirectionsWhateverItsSize() {
    assertThat(like(pattern(30, t -> new double[] {3, 0, 0, 0}))).containsExactly("hot");
    assertThat(like(pattern(1, t -> new double[] {-40, 0, 0, 0}))).containsExactly("cold");
    assertThat(like(pattern(30, t -> new double[] {0, 10, -6, 0}))).containsExactly("clogged");
  }

  @Test
  void swingingIsAPatternToo() {
    assertThat(like(pattern(40, t -> new double[] {0, 4 * Math.cos(t), 2 * Math.cos(t), 0})))
        .containsExactly("loose");
  }

  @Test
  void anotherSensorOrAnotherDirectionIsNew() {
    assertThat(like(pattern(30, t -> new double[] {0, 0, 0, 5}))).isEmpty();
    assertThat(like(pattern(30, t -> new double[] {0, -5, 3, 0}))).isEmpty();
    assertThat(like(FaultPattern.EMPTY)).isEmpty();
  }

  @Test
  void anotherModelsBandsOrNoneStillCompare() {
    for (double band : new double[] {0.01, 300, 0}) {
      assertThat(like(FaultPattern.EMPTY.with(rows(30, band, t -> new double[] {4, 0, 0, 0}))))
          .containsExactly("hot");
    }
  }

  @Test
  void theTimeLeftCountsFromTheSameSizeOrElseFromTheSameAge() {
    // The first had this size of 12 bands at its hour 100.
    assertThat(known.like(pattern(8, t -> new double[] {12, 0, 0, 0})).get(0).timeLeft().toHours())
        .isBetween(75L, 115L);
    assertThat(known.like(pattern(50, t -> new double[] {-5, 0, 0, 0})).get(0).timeLeft().toHours())
        .isBetween(140L, 160L);
  }

  @Test
  void aPatternIsTheSameHoweverItsRowsArriveAndStaysSmall() {
    List<Score> rows = rows(5000, 1, t -> new double[] {3, 0, 0, 0});
    Score normal = new Score(Instant.EPOCH, 1, 10, 1, rows.get(0).sensors());
    FaultPattern whole = FaultPattern.EMPTY.with(rows);
    assertThat(
            FaultPattern.EMPTY
                .with(rows.subList(0, 77))
                .with(List.of(normal))
                .with(rows.subList(77, 5000)))
        .isEqualTo(whole);
    assertThat(whole.stages()).hasSizeLessThan(50);
  }
}
