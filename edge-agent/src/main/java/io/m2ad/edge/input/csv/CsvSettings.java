package io.m2ad.edge.input.csv;

import io.m2ad.core.series.Zones;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.RowsMessage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * A wide CSV file that a logger appends to.
 *
 * @param zone of times that name none
 * @param signals the signal's name for each column that is renamed
 */
public record CsvSettings(
    Path path, String asset, ZoneId zone, Map<String, String> signals, Set<String> ignore)
    implements InputSettings {
  public static CsvSettings from(Fields fields, Path base) {
    fields.only("type", "path", "asset", "zone", "signals", "ignore");
    Fields named = fields.object("signals");
    Map<String, String> signals = new HashMap<>();
    for (String column : named.names()) {
      String signal = named.required(column, String::strip);
      if (signal.isEmpty()
          || signal.length() > RowsMessage.LONGEST_TEXT
          || signal.chars().anyMatch(Character::isISOControl)
          || signals.containsValue(signal)) {
        throw named.error(
            column,
            "each column needs a signal name of its own, of up to "
                + RowsMessage.LONGEST_TEXT
                + " printable characters");
      }
      signals.put(column, signal);
    }
    Path path = fields.required("path", base::resolve).normalize();
    if (Files.isDirectory(path)) {
      throw fields.error("path", path + " is a folder, not a file");
    }
    return new CsvSettings(
        path,
        fields.required("asset", name -> AssetId.checked("asset", name)),
        fields.parsed("zone", Zones::parse).orElse(ZoneOffset.UTC),
        signals,
        Set.copyOf(fields.list("ignore", String::strip)));
  }

  @Override
  public String name() {
    return asset + " from " + path;
  }

  @Override
  public Input open(byte[] position) {
    return new CsvInput(this, position);
  }
}
