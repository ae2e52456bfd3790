package io.m2ad.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.cli.plant.ConveyorFleet;
import io.m2ad.cli.plant.Machine;
import io.m2ad.cli.plant.Plant;
import io.m2ad.cli.plant.PlantLog;
import io.m2ad.cli.plant.Stories;
import io.m2ad.cli.runtime.LocalSystem;
import io.m2ad.core.OpenParts;
import io.m2ad.edge.EdgeAgent;
import io.m2ad.edge.EdgeConfig;
import io.m2ad.protocol.Alert;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Plays the plant into a running system through an edge agent, and hears its alerts over MQTT. */
public final class Demo implements AutoCloseable {
  /** Real time per hour of the plant: the five weeks after training take 50 seconds. */
  private static final Duration PACE = Duration.ofMillis(60);

  private static final Waiting WAITING = new Waiting(Duration.ofMinutes(5));
  private static final int HOURS_PER_WEEK = 7 * 24;

  private static final int DAYS_TO_SETTLE = 3;

  private static final int HOURS = Stories.HOURS;
  private static final String DROPOUT = Stories.DROPOUT_MACHINE;
  private static final String NEW_MOTOR = Stories.NEW_MOTOR_MACHINE;

  private final LocalSystem system;
  private final Plant plant;
  private final List<Machine> machines;
  private final AlertListener listener;
  private final Commentary commentary;
  private final PrintWriter progress;
  private final OpenParts parts = new OpenParts();

  /** Its weeks have ended by {@code now}. The control plane's actions go to {@code out}. */
  public Demo(
      LocalSystem system,
      Instant now,
      long seed,
      Consumer<Alert> alerts,
      PrintWriter out,
      PrintWriter progress) {
    this.system = system;
    this.plant = Plant.endingBefore(now.minus(Duration.ofHours(HOURS - Plant.HOURS)), seed);
    this.machines =
        Stream.of(Stories.machinesOf(plant), new ConveyorFleet(plant).furtherMachines())
            .flatMap(List::stream)
            .toList();
    this.listener = new AlertListener(alerts, progress);
    this.commentary = new Commentary(out);
    this.progress = progress;
  }

  /** Returns when the last hour has been scored and its alerts heard. */
  public void play(Path folder) throws IOException, InterruptedException {
    listener.subscribe(parts, system.broker(), Plant.SITE, WAITING);
    define();
    PlantLog log = new PlantLog(folder, plant.start(), machines);
    log.writeUpTo(Trainer.ENOUGH_ROWS);
    EdgeConfig agent = EdgeConfig.read(log.writeAgentFile(Plant.SITE, system.broker()));
    parts.open(() -> EdgeAgent.start(agent, Clock.systemUTC()), EdgeAgent::close);
    List<Machine> running =
        machines.stream()
            .filter(machine -> machine.commissioned().isBefore(plant.start()))
            .toList();
    progress.printf(
        "weeks 1 and 2: the edge agent sends hourly medians of %d machines, and each gets a"
            + " model%n",
        running.size());
    for (Machine machine : running) {
      WAITING.until("the model of " + machine.name(), asset(machine.name())::isMonitored);
      progress.println(machine.name() + " is trained and monitored");
    }
    for (int hour = Trainer.ENOUGH_ROWS; hour < HOURS; hour++) {
      if (hour == Plant.HOURS) {
        // A training takes seconds, which here are days.
        WAITING.until(
            "the training of " + NEW_MOTOR,
            () ->
                asset(NEW_MOTOR).isScoredTo(plant.hour(Plant.HOURS - 1))
                    && asset(NEW_MOTOR).isSettled());
      }
      actAsPeopleDo(hour);
      if (hour % 24 == 0) {
        tellActions();
      }
      if (hour % HOURS_PER_WEEK == 0) {
        progress.printf("week %d, from %s%n", 1 + hour / HOURS_PER_WEEK, plant.hour(hour));
      }
      parts.requireOpen();
      log.writeUpTo(hour + 1);
      Thread.sleep(PACE.toMillis());
    }
    for (Machine machine : machines) {
      PlayedAsset asset = asset(machine.name());
      WAITING.until(
          "the last score of " + machine.name(),
          () -> asset.isScoredTo(plant.hour(HOURS - 1)) && listener.hasHeardAllOf(asset));
    }
    tellActions();
    commentary.tellFiring(asset(Plant.WORN_CONVEYOR));
    progress.print(Commentary.closingWords(plant, DROPOUT, NEW_MOTOR));
    progress.flush();
  }

  private void define() throws IOException, InterruptedException {
    system.api().send("PUT", "/machine-types/" + ConveyorFleet.TYPE, ConveyorFleet.type());
    for (Machine machine : machines) {
      system
          .api()
          .send(
              "PUT",
              asset(machine.name()).path(),
              machine.definition().equals(Plant.definition())
                  ? JsonNodeFactory.instance.objectNode().put("machineType", ConveyorFleet.TYPE)
                  : machine.definition().toJson());
    }
  }

  /** A fitter reports on the repair, and a new machine is started. */
  private void actAsPeopleDo(int hour) throws IOException, InterruptedException {
    if (hour == ConveyorFleet.REPAIR_HOUR + DAYS_TO_SETTLE * 24) {
      PlayedAsset repaired = asset(ConveyorFleet.REPAIRED);
      WAITING.until(
          "the scores of " + repaired.name(),
          () -> repaired.hasScoreFrom(plant.hour(ConveyorFleet.REPAIR_HOUR)));
      for (JsonNode alert : repaired.anomalies("")) {
        system
            .api()
            .send(
                "PUT",
                repaired.path() + "/alerts/" + alert.path("id").asText() + "/feedback",
                ConveyorFleet.feedback());
      }
      progress.printf(
          "%s is repaired, and the fitter writes: %s%n", repaired.name(), ConveyorFleet.CAUSE);
    }
    if (hour == ConveyorFleet.NEW_HOUR + DAYS_TO_SETTLE * 24) {
      WAITING.until("the model of " + ConveyorFleet.NEW, asset(ConveyorFleet.NEW)::isMonitored);
      progress.println(
          ConveyorFleet.NEW
              + " is new, and is monitored by a model that is borrowed from its siblings");
    }
  }

  private PlayedAsset asset(String name) {
    return new PlayedAsset(system.api(), Plant.SITE, name);
  }

  private void tellActions() {
    machines.forEach(machine -> commentary.tellActions(asset(machine.name())));
  }

  @Override
  public void close() {
    parts.close();
  }
}
