package io.m2ad.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Direction;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** {@code --direction}, which sets a field of some signals in a definition. */
final class DirectionFlags {
  @Option(
      names = "--direction",
      split = ",",
      paramLabel = "SENSOR=WAY",
      description =
          "Which way a sensor must move to raise an alert: rise, fall or both, as in bearing=rise"
              + " (default: both; for detect, what the model has).")
  List<String> given = new ArrayList<>();

  /** {@code sensor} gives a name as the definition is to spell it, or refuses it. */
  AssetDefinition appliedTo(AssetDefinition definition, Function<String, String> sensor) {
    List<String> ways = Arrays.stream(Direction.values()).map(Fields::spelling).toList();
    ObjectNode changes = JsonNodeFactory.instance.objectNode();
    ObjectNode signals = changes.putObject("signals");
    for (String pair : given) {
      int sign = pair.lastIndexOf('=');
      String way = pair.substring(sign + 1).strip();
      if (sign < 1 || !ways.contains(way)) {
        throw new BadInputException(
            "--direction: %s is not a sensor with rise, fall or both, such as bearing=rise"
                .formatted(BadInputException.quote(pair)));
      }
      String name = sensor.apply(pair.substring(0, sign).strip());
      if (definition.covariates().contains(name) || definition.ignore().contains(name)) {
        throw new BadInputException(
            "--direction: %s is a covariate or ignored, and only a sensor raises alerts"
                .formatted(BadInputException.quote(name)));
      }
      signals.putObject(name).put("direction", way);
    }
    return definition.with(changes);
  }

  /** The one of these sensors that a flag names, in any letter case. */
  static String sensorAmong(List<String> sensors, String flag, String name) {
    return sensors.contains(name)
        ? name
        : sensors.stream()
            .filter(sensor -> Cells.key(sensor).equals(Cells.key(name)))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s: %s is not one of the sensors: %s"
                            .formatted(flag, BadInputException.quote(name), Words.list(sensors))));
  }
}
