package io.m2ad.cli.plant;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The demo's conveyors as a fleet of one type. Beside the plant's three, one has had the same fault
 * before, and one is new.
 */
public record ConveyorFleet(Plant plant) {
  public static final String TYPE = "conveyor";

  public static final String REPAIRED = "conveyor-4";
  public static final int WEAR_HOUR = 15 * 24;
  public static final int REPAIR_HOUR = 23 * 24;
  public static final String CAUSE = "Too little oil in the gearbox";

  public static final String NEW = "conveyor-5";
  public static final int NEW_HOUR = 36 * 24;

  private static final Duration WEAR_DOUBLING = Duration.ofDays(6);

  /** The two that the plant lacks. */
  public List<Machine> furtherMachines() {
    Surroundings around = plant.surroundings();
    SplittableRandom seeds = new SplittableRandom(around.seed());
    Conveyor repaired =
        new Conveyor(
            REPAIRED,
            seeds.nextLong(),
            new Conveyor.Wear(
                Plant.WORN_POSITION, plant.hour(WEAR_HOUR), WEAR_DOUBLING, plant.hour(REPAIR_HOUR)),
            around);
    return List.of(
        repaired,
        new Commissioned(new Conveyor(NEW, seeds.nextLong(), null, around), plant.hour(NEW_HOUR)));
  }

  /** The type's definition: the plant's, with names, units and limits. */
  public static ObjectNode type() {
    ObjectNode json = Plant.definition().toJson();
    ObjectNode signals = json.withObjectProperty("signals");
    for (String position : Conveyor.POSITIONS) {
      String part =
          Character.toUpperCase(position.charAt(0)) + position.substring(1).replace('-', ' ');
      String sensor = "monitron/" + position;
      describe(signals, sensor + "/velocity-rms", part + " vibration", "mm/s")
          .put("component", part)
          .putObject("limits")
          .put("warningAbove", 11.2)
          .put("tripAbove", 18);
      describe(signals, sensor + "/acceleration-peak", part + " shock", "m/s²")
          .put("component", part);
      describe(signals, sensor + "/temperature", part + " bearing", "°C")
          .put("component", part)
          .putObject("limits")
          .put("warningAbove", 70)
          .put("tripAbove", 85);
    }
    for (int motor = 1; motor <= Conveyor.MOTORS; motor++) {
      describe(signals, "amperage/motor-" + motor + "/mean", "Current of motor " + motor, "A")
          .put("component", "Motor " + motor);
    }
    describe(signals, Conveyor.THROUGHPUT, "Throughput", "parcels/h");
    describe(signals, Conveyor.HALL_TEMPERATURE, "Hall temperature", "°C");
    return json;
  }

  /** What the fitter writes after the repair. */
  public static ObjectNode feedback() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("verdict", "fault")
        .put("component", "Gearbox bearing")
        .put("cause", CAUSE)
        .put("action", "Replaced the bearing and its seal");
  }

  private static ObjectNode describe(ObjectNode signals, String signal, String name, String unit) {
    return signals.withObjectProperty(signal).put("displayName", name).put("unit", unit);
  }

  private record Commissioned(Machine machine, Instant commissioned) implements Machine {
    @Override
    public String name() {
      return machine.name();
    }

    @Override
    public AssetDefinition definition() {
      return machine.definition();
    }

    @Override
    public List<Row> hour(Instant start) {
      return machine.hour(start);
    }
  }
}
