package io.m2ad.cli;

import io.m2ad.cli.demo.Ramp;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that add wear to a live file. */
final class RampFlags {
  private static final int USUAL_ROWS = 336;

  @Option(
      names = "--ramp",
      paramLabel = "SENSOR=RISE",
      description = "Add wear: the sensor rises steadily by this much, in its own unit.")
  @Nullable String ramp;

  @Option(
      names = "--ramp-from",
      paramLabel = "ROW",
      description =
          "Where the added wear starts: a row of --live, counted from 0, or a time (default: 0).")
  @Nullable String from;

  @Option(
      names = "--ramp-rows",
      paramLabel = "N",
      description = "How many rows the added wear lasts (default: 336).")
  @Nullable Integer rows;

  Optional<Ramp> rampIn(Series live, AssetDefinition definition) {
    if (ramp == null) {
      if (from != null || rows != null) {
        throw new BadInputException("--ramp-from and --ramp-rows need --ramp");
      }
      return Optional.empty();
    }
    int sign = ramp.lastIndexOf('=');
    String rise = ramp.substring(sign + 1).strip();
    if (sign < 1 || !rise.matches("[-+]?\\d{1,15}(\\.\\d+)?")) {
      throw new BadInputException(
          "--ramp: %s is not a sensor with a number, such as bearing=12.5"
              .formatted(BadInputException.quote(ramp)));
    }
    List<String> sensors =
        live.signals().stream()
            .filter(name -> !definition.covariates().contains(name) && !definition.excludes(name))
            .filter(name -> Arrays.stream(live.column(name)).anyMatch(Double::isFinite))
            .toList();
    String sensor = DirectionFlags.sensorAmong(sensors, "--ramp", ramp.substring(0, sign));
    int first = from == null ? 0 : rowOf(from, live);
    int length = Objects.requireNonNullElse(rows, USUAL_ROWS);
    if (length < 1 || length > live.rows().size() - first) {
      throw new BadInputException(
          "--ramp-rows: %d rows from row %d do not fit into the live file's %d"
              .formatted(length, first, live.rows().size()));
    }
    return Optional.of(new Ramp(sensor, Double.parseDouble(rise), first, length));
  }

  private static int rowOf(String text, Series live) {
    if (text.matches("\\d{1,9}")) {
      return Integer.parseInt(text);
    }
    try {
      Instant time = Instant.parse(text);
      return (int) live.rows().stream().filter(row -> row.time().isBefore(time)).count();
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          "--ramp-from: %s is neither a row's number nor a time such as 2026-03-01T00:00:00Z"
              .formatted(BadInputException.quote(text)),
          e);
    }
  }
}
