package io.m2ad.cli.plant;

import io.m2ad.cli.runtime.AgentFile;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.protocol.link.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A plant's data loggers: a CSV file of raw readings per machine, and an agent's file that follows
 * them.
 */
public final class PlantLog {
  private final Path folder;
  private final Instant start;
  private final List<? extends Machine> machines;
  private final Map<String, List<String>> columns = new HashMap<>();
  private int hours;

  public PlantLog(Path folder, Instant start, List<? extends Machine> machines) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.start = start;
    this.machines = machines;
  }

  /**
   * Appends hours to every file until it has so many. An hour is one write, so none is ever half
   * there.
   */
  public void writeUpTo(int total) throws IOException {
    for (; hours < total; hours++) {
      for (Machine machine : machines) {
        List<Row> readings = machine.hour(start.plus(Duration.ofHours(hours)));
        List<String> signals =
            columns.computeIfAbsent(
                machine.name(), name -> List.copyOf(readings.get(0).numbers().keySet()));
        StringBuilder text =
            new StringBuilder(hours == 0 ? "time," + String.join(",", signals) + "\n" : "");
        for (Row reading :
            readings.get(0).time().isBefore(machine.commissioned()) ? List.<Row>of() : readings) {
          text.append(reading.time());
          signals.forEach(
              signal ->
                  text.append(',').append(Objects.toString(reading.numbers().get(signal), "")));
          text.append('\n');
        }
        Files.writeString(
            folder.resolve(machine.name() + ".csv"),
            text,
            StandardOpenOption.CREATE,
            StandardOpenOption.APPEND);
      }
    }
  }

  public Path writeAgentFile(String site, Broker broker) throws IOException {
    return new AgentFile(
            site,
            Interval.HOUR,
            Duration.ofSeconds(2),
            machines.stream().map(Machine::name).toList())
        .write(folder, broker);
  }
}
