package io.m2ad.core.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;

class SiblingOffsetsTest {
  private static final List<String> SENSORS = List.of("s0", "s1", "s2", "s3", "s4");

  private final Fan sibling =
      Fan.of(5, 840, 0, Interval.HOUR, t -> 1, t -> Math.floorMod(t, 168) >= 144);

  /** It works harder than its sibling did on average, which raises all sensors by 2. */
  private final Fan busy = Fan.of(5, 48, 0, Interval.HOUR, t -> 1.2, t -> false).plus("s1", t -> 3);

  private SiblingOffsets offsetsTo(Fan own) {
    return SiblingOffsets.between(
        sibling.past(), own.past(), SENSORS, List.of("load"), AssetDefinition.DEFAULT);
  }

  private double offsetOf(String sensor, SiblingOffsets offsets) {
    Row row = sibling.rows().get(0);
    return offsets.applyTo(row).number(sensor) - row.number(sensor);
  }

  @Test
  void aMachinesBuildIsAnOffsetAndItsLoadIsNone() {
    SiblingOffsets offsets = offsetsTo(busy);
    assertThat(offsetOf("s1", offsets)).isCloseTo(3, within(0.15));
    assertThat(offsetOf("s2", offsets)).isCloseTo(0, within(0.15));
    assertThat(offsetOf("load", offsets)).isZero();
  }

  @Test
  void aFewWildReadingsMoveNothing() {
    assertThat(offsetOf("s3", offsetsTo(busy.plus("s3", t -> t % 12 == 0 ? 500 : 0))))
        .isCloseTo(0, within(0.15));
  }

  @Test
  void aStopStaysAsItIsAndASensorThatTheMachineLacksHasNone() {
    SiblingOffsets offsets = offsetsTo(busy.plus("s4", t -> Double.NaN));
    Row stopped = sibling.rows().get(150);
    assertThat(offsets.applyTo(stopped)).isEqualTo(stopped);
    assertThat(SENSORS).filteredOn(offsets::has).containsExactly("s0", "s1", "s2", "s3");
  }
}
