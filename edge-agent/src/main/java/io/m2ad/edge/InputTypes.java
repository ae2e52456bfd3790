package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.csv.CsvSettings;
import io.m2ad.edge.input.http.HttpSettings;
import io.m2ad.edge.input.modbus.ModbusSettings;
import io.m2ad.edge.input.mqtt.MqttSettings;
import io.m2ad.edge.input.opcua.OpcUaSettings;
import io.m2ad.edge.input.sparkplug.SparkplugSettings;
import io.m2ad.edge.input.sql.SqlSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** The kinds of input, by their {@code type}. A new protocol is one package and one entry here. */
public final class InputTypes {
  private static final Map<String, BiFunction<Fields, Path, InputSettings>> TYPES =
      Map.of(
          "csv",
          CsvSettings::from,
          "http",
          HttpSettings::from,
          "modbus",
          ModbusSettings::from,
          "mqtt",
          MqttSettings::from,
          "opcua",
          OpcUaSettings::from,
          "sparkplug",
          SparkplugSettings::from,
          "sql",
          SqlSettings::from);

  private InputTypes() {}

  /** Reads an input's settings; {@code base} is the folder that relative paths start from. */
  public static InputSettings read(Fields fields, Path base) {
    String type = fields.required("type", String::strip);
    var reader = TYPES.get(type);
    if (reader == null) {
      throw fields.error(
          "type",
          BadInputException.quote(type)
              + " is not one of "
              + String.join(", ", new TreeSet<>(TYPES.keySet())));
    }
    return reader.apply(fields.without(List.of("type")), base);
  }
}
