package io.m2ad.cli.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.cli.plant.Conveyor;
import io.m2ad.cli.plant.Plant;
import io.m2ad.cli.plant.PlantLog;
import io.m2ad.cli.runtime.LocalSystem;
import io.m2ad.edge.EdgeAgent;
import io.m2ad.edge.EdgeConfig;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays the plant into a running system through an edge agent, and hears its alerts over MQTT. */
public final class Demo implements AutoCloseable {
  /** Real time per hour of the plant: the four weeks after training take 40 seconds. */
  private static final Duration PACE = Duration.ofMillis(60);

  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final int HOURS_PER_WEEK = 7 * 24;

  private final LocalSystem system;
  private final Plant plant;
  private final Consumer<Alert> alerts;
  private final PrintWriter progress;
  private final Set<String> heard = ConcurrentHashMap.newKeySet();
  private volatile @Nullable MqttLink subscriber;
  private volatile @Nullable EdgeAgent agent;

  public Demo(LocalSystem system, Plant plant, Consumer<Alert> alerts, PrintWriter progress) {
    this.system = system;
    this.plant = plant;
    this.alerts = alerts;
    this.progress = progress;
  }

  /** Returns when the last hour has been scored and its alerts heard. */
  public void play(Path folder) throws IOException, InterruptedException {
    MqttLink link =
        MqttLink.open(
            system.broker(),
            new Session("m2ad-demo", false, List.of(Channel.ALERTS.filter(Plant.SITE))),
            this::hear);
    subscriber = link;
    waitFor("the broker", link::isConnected);
    for (Conveyor conveyor : plant.conveyors()) {
      system.api().put(pathOf(conveyor), Plant.definition().toJson());
    }
    PlantLog log = new PlantLog(folder, plant);
    log.writeUpTo(Trainer.ENOUGH_ROWS);
    agent =
        EdgeAgent.start(
            EdgeConfig.read(log.writeAgentFile(Plant.SITE, system.broker())), Clock.systemUTC());
    progress.printf(
        "weeks 1 and 2: the edge agent sends hourly medians of %d conveyors, and each gets a"
            + " model%n",
        plant.conveyors().size());
    for (Conveyor conveyor : plant.conveyors()) {
      waitFor("the model of " + conveyor.name(), () -> isMonitored(conveyor));
      progress.println(conveyor.name() + " is trained and monitored");
    }
    for (int hour = Trainer.ENOUGH_ROWS; hour < Plant.HOURS; hour++) {
      if (hour % HOURS_PER_WEEK == 0) {
        progress.printf("week %d, from %s%n", 1 + hour / HOURS_PER_WEEK, plant.hour(hour));
      }
      log.writeUpTo(hour + 1);
      Thread.sleep(PACE.toMillis());
    }
    for (Conveyor conveyor : plant.conveyors()) {
      waitFor("the last score of " + conveyor.name(), () -> isFinished(conveyor));
    }
    progress.printf(
        "The plant has played. The simulator wore out the %s bearing of %s from %s on, and left the"
            + " others healthy.%n",
        Plant.WORN_POSITION, Plant.WORN_CONVEYOR, plant.start().plus(Plant.WEAR_AFTER));
  }

  private boolean isMonitored(Conveyor conveyor) {
    Optional<JsonNode> asset = system.api().get(pathOf(conveyor));
    String state = asset.map(json -> json.path("state").asText()).orElse("");
    if (state.equals("training-failed")) {
      throw new UncheckedIOException(
          new IOException(
              conveyor.name()
                  + " was not trained: "
                  + asset.orElseThrow().path("reason").asText()));
    }
    return state.equals("monitoring");
  }

  private boolean isFinished(Conveyor conveyor) {
    return system
            .api()
            .get(pathOf(conveyor))
            .filter(
                asset ->
                    asset
                        .path("lastScored")
                        .asText()
                        .equals(plant.hour(Plant.HOURS - 1).toString()))
            .isPresent()
        && system
            .api()
            .get(pathOf(conveyor) + "/alerts")
            .filter(
                page ->
                    page.findValuesAsText("id").stream()
                        .allMatch(id -> heard.contains(id + Alert.FIRING)))
            .isPresent();
  }

  private void hear(Delivery delivery) {
    try {
      Alert alert = Json.decode(delivery.payload(), Alert.class);
      // Delivery is at least once.
      if (!heard.contains(alert.id() + alert.state())) {
        alerts.accept(alert);
        heard.add(alert.id() + alert.state());
      }
    } catch (MalformedMessageException e) {
      progress.println("warning: a message on " + delivery.topic() + " is no alert: " + e.reason());
    }
    delivery.acknowledgement().run();
  }

  private void waitFor(String what, BooleanSupplier condition)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try {
      while (!condition.getAsBoolean()) {
        if (System.nanoTime() - deadline > 0) {
          throw new IOException(
              "the demo waited %d minutes for %s; with --data-dir, the logs are kept"
                  .formatted(PATIENCE.toMinutes(), what));
        }
        Thread.sleep(500);
      }
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private static String pathOf(Conveyor conveyor) {
    return "/sites/" + Plant.SITE + "/assets/" + conveyor.name();
  }

  @Override
  public void close() {
    Optional.ofNullable(agent).ifPresent(EdgeAgent::close);
    Optional.ofNullable(subscriber).ifPresent(MqttLink::close);
  }
}
