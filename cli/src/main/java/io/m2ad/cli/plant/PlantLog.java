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
import java.util.List;

/**
 * The plant's data loggers: a CSV file of raw readings per conveyor, and an agent's file that
 * follows them.
 */
public final class PlantLog {
  private final Path folder;
  private final Plant plant;
  private int hours;

  public PlantLog(Path folder, Plant plant) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.plant = plant;
  }

  /**
   * Appends hours to every file until it has so many. An hour is one write, so none is ever half
   * there.
   */
  public void writeUpTo(int total) throws IOException {
    for (; hours < total; hours++) {
      for (Conveyor conveyor : plant.conveyors()) {
        List<Row> readings = conveyor.hour(plant.hour(hours));
        StringBuilder text =
            new StringBuilder(
                hours == 0
                    ? "time," + String.join(",", readings.get(0).numbers().keySet()) + "\n"
                    : "");
        for (Row reading : readings) {
          text.append(reading.time());
          reading.numbers().values().forEach(value -> text.append(',').append(value));
          text.append('\n');
        }
        Files.writeString(
            folder.resolve(conveyor.name() + ".csv"),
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
    plant
        .conveyors()
        .forEach(
            conveyor ->
                inputs
                    .addObject()
                    .put("type", "csv")
                    .put("path", conveyor.name() + ".csv")
                    .put("asset", conveyor.name()));
    Path file = folder.resolve("edge-agent.yaml");
    DurableFiles.replaceSecret(file, new YAMLMapper().writeValueAsBytes(config));
    return file;
  }
}
