package io.m2ad.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.cli.plant.ConveyorFleet;
import io.m2ad.cli.plant.Plant;
import io.m2ad.cli.plant.Stories;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Tells the demo's viewer what the control plane does, and at the end what really happened. */
final class Commentary {
  /** Alerts have lines of their own. */
  private static final Set<String> UNTOLD = Set.of("raise-alert", "resolve-alert");

  private final PrintWriter out;
  private final Map<String, String> toldUpTo = new HashMap<>();

  Commentary(PrintWriter out) {
    this.out = out;
  }

  /** Those that are new, from the first scored row on. */
  void tellActions(PlayedAsset asset) {
    asset
        .get("/actions?cursor=" + toldUpTo.getOrDefault(asset.name(), ""))
        .ifPresent(page -> page.path("items").forEach(action -> tell(asset, action)));
  }

  /** What its open alerts say now. */
  void tellFiring(PlayedAsset asset) {
    for (JsonNode alert : asset.anomalies("firing")) {
      out.printf(
          "now %s/%s, %s priority: %s%n",
          asset.site(),
          asset.name(),
          alert.path("priority").asText(),
          alert.path("sentence").asText());
      alert
          .path("similar")
          .valueStream()
          .limit(1)
          .forEach(
              fault ->
                  out.printf(
                      "now %s/%s: seen before on %s: %s%n",
                      asset.site(),
                      asset.name(),
                      fault.path("asset").asText(),
                      fault.path("cause").asText()));
    }
  }

  private void tell(PlayedAsset asset, JsonNode action) {
    toldUpTo.put(asset.name(), action.path("id").asText());
    if (!action.path("rowTime").isNull() && !UNTOLD.contains(action.path("action").asText())) {
      out.printf(
          "action %s/%s %s: %s%n",
          asset.site(),
          asset.name(),
          action.path("action").asText(),
          action.path("reason").asText());
    }
  }

  static String closingWords(Plant plant, String dropout, String newMotor) {
    Stories stories = new Stories(plant.start());
    return """
    The plant has played. This is what the simulator did. m2ad was told only of the repair:
      %s: its gearbox bearing wore out from %s on, and was replaced at %s
      %s: it was new at %s, and stayed healthy
      %s: its %s bearing wore out from %s on
      %s: 18 of its 24 sensors were away from %s to %s, and %s had a fault at %s
      %s: it got a new motor at %s, and %s had a fault at %s
    """
        .formatted(
            ConveyorFleet.REPAIRED,
            plant.hour(ConveyorFleet.WEAR_HOUR),
            plant.hour(ConveyorFleet.REPAIR_HOUR),
            ConveyorFleet.NEW,
            plant.hour(ConveyorFleet.NEW_HOUR),
            Plant.WORN_CONVEYOR,
            Plant.WORN_POSITION,
            plant.start().plus(Plant.WEAR_AFTER),
            dropout,
            stories.day(Stories.OUTAGE_FROM),
            stories.day(Stories.OUTAGE_TO),
            Stories.DROPOUT_FAULT,
            stories.day(Stories.DROPOUT_FAULT_DAY),
            newMotor,
            stories.day(Stories.NEW_MOTOR_DAY),
            Stories.LATER_FAULT,
            stories.day(Stories.LATER_FAULT_DAY));
  }
}
