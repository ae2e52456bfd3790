package io.m2ad.lifecycle.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SiblingCheckTest {
  /** Each sensor has a band of 1, and the bearing has most of the score. */
  private static Observation off(double bearing, double flow) {
    return new Observation(
        Instant.EPOCH,
        Map.of(
            "bearing",
            new Observation.Reading(50 + bearing, 50, 1, 0.8),
            "flow",
            new Observation.Reading(50 + flow, 50, 1, 0.2)));
  }

  private static List<Observation> bearings(double... errors) {
    return Arrays.stream(errors).mapToObj(error -> off(error, 0)).toList();
  }

  @Test
  void aChangeOnMostSiblingsIsShared() {
    assertThat(SiblingCheck.of(off(6, 0.5), bearings(5, 3, 7, 0.2), false))
        .contains(new SiblingCheck.Shared(List.of("bearing"), 3, 4));
  }

  @Test
  void oneOnFewOrInTheOtherDirectionIsNot() {
    assertThat(SiblingCheck.of(off(6, 0), bearings(6, 6, 0, 0), false)).isEmpty();
    assertThat(SiblingCheck.of(off(6, 0), bearings(-6, -6, -6), false)).isEmpty();
    assertThat(SiblingCheck.of(off(6, 0), bearings(6), false)).isEmpty();
  }

  @Test
  void aMachineThatGoesFurtherStandsOutButNotByNoise() {
    assertThat(SiblingCheck.of(off(15, 0), bearings(5, 5, 5), false)).isEmpty();
    assertThat(SiblingCheck.of(off(15, 0), bearings(5, 5, 5), true)).isPresent();
    assertThat(SiblingCheck.of(off(25, 0), bearings(5, 5, 5), true)).isEmpty();
  }

  @Test
  void aHeatWaveHidesNoFaultOfAnotherSensor() {
    assertThat(SiblingCheck.of(off(6, -3), bearings(6, 6, 6), true)).isEmpty();
  }
}
