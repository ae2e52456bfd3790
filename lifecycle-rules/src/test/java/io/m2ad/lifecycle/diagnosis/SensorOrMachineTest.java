package io.m2ad.lifecycle.diagnosis;

import static io.m2ad.lifecycle.diagnosis.Gearbox.WELL;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.diagnosis.Diagnosis.Sign;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class SensorOrMachineTest {
  private static double step(double hour, double healthy) {
    return healthy + (hour < 0 ? 0 : 12);
  }

  private static Diagnosis of(int hours, DoubleBinaryOperator bearing, DoubleBinaryOperator oil) {
    return SensorOrMachine.of(
        Gearbox.of(hours, bearing, oil).evidence(),
        new Labels(AssetDefinition.DEFAULT, Map.of("bearing", "°C")));
  }

  private static DoubleBinaryOperator reading(double value) {
    return (hour, healthy) -> hour < 0 ? healthy : value;
  }

  @Test
  void aSensorThatRepeatsItselfIsStuckHoweverLongItLasts() {
    assertThat(of(19, reading(58.5), WELL).reason()).contains("exactly 58.5 °C for 20 rows");
    assertThat(of(500, reading(58.5), WELL).sign()).isEqualTo(Sign.STUCK);
  }

  @Test
  void aFlatZeroMayBeAPartThatHasStopped() {
    assertThat(of(20, reading(0), WELL).sign()).isEqualTo(Sign.NONE);
    assertThat(of(20, reading(0), SensorOrMachineTest::step).sign())
        .isEqualTo(Sign.SEVERAL_SENSORS);
  }

  @Test
  void spikesCountOnlyIfNoOtherSensorHasThem() {
    DoubleBinaryOperator spikes =
        (hour, healthy) -> healthy + (hour >= 0 && hour % 7 == 0 ? 20 : 0);

    assertThat(of(30, spikes, WELL).sign()).isEqualTo(Sign.SPIKING);
    assertThat(of(30, spikes, spikes).sign().source()).isNotEqualTo(Diagnosis.Source.SENSOR);
  }

  @Test
  void aReadingFarBeyondAllOthersIsOutOfRange() {
    assertThat(of(3, reading(850), WELL).reason()).contains("went to 850 °C in one row");
    assertThat(of(0, reading(-400), WELL).reason()).contains("below absolute zero");
  }

  @Test
  void aJumpIsTheSensorsOnlyIfItsNeighbourStays() {
    assertThat(of(6, SensorOrMachineTest::step, WELL).sign()).isEqualTo(Sign.LONE_JUMP);
    assertThat(of(6, SensorOrMachineTest::step, WELL).reason())
        .contains("oil, which had moved with it");
    assertThat(of(6, SensorOrMachineTest::step, SensorOrMachineTest::step).sign())
        .isEqualTo(Sign.SEVERAL_SENSORS);
  }

  @Test
  void aJumpCannotBeCheckedByASensorThatNeverFollowed() {
    List<Observation> rows =
        Gearbox.of(6, SensorOrMachineTest::step, WELL).rows().stream()
            .map(
                row ->
                    new Observation(
                        row.time(),
                        Map.of(
                            "bearing",
                            row.sensors().get("bearing"),
                            "oil",
                            new Observation.Reading(45, 45, 1, 0))))
            .toList();
    assertThat(SensorOrMachine.of(new Gearbox(rows).evidence(), Labels.NONE).reason())
        .contains("no other sensor follows it");
  }

  @Test
  void wearIsTheMachines() {
    assertThat(of(100, (hour, healthy) -> healthy + Math.max(0, hour + 50) / 20, WELL).sign())
        .isEqualTo(Sign.GRADUAL);
  }

  @Test
  void oneRowTellsNothing() {
    assertThat(of(0, SensorOrMachineTest::step, WELL).sign()).isEqualTo(Sign.TOO_FEW_ROWS);
  }
}
