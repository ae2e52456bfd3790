package io.m2ad.cli.plant;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.io.DurableFiles;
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
        for (Row reading : readings) {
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
    ObjectNode config =
        JsonNodeFactory.instance
            .objectNode()
            .put("site", site)
            .put("source", "gateway-1")
            .put("interval", "1h")
            .put("grace", "2s");
    config
        .putObject("broker")
        .put("url", broker.url())
        .put("username", broker.username())
        .put("password", broker.password());
    ArrayNode inputs = config.putArray("inputs");
    machines.forEach(
        machine ->
            inputs
                .addObject()
                .put("type", "csv")
                .put("path", machine.name() + ".csv")
                .put("asset", machine.name()));
    Path file = folder.resolve("edge-agent.yaml");
    DurableFiles.replaceSecret(file, new YAMLMapper().writeValueAsBytes(config));
    return file;
  }
}
