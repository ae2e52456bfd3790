package io.m2ad.control.notifications;

import io.m2ad.control.Settings;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Membership;
import io.m2ad.control.store.Workers;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;

/** Runs each receiver's lane on a thread of its own, so that one that hangs delays no other. */
@Singleton
@Startup
final class Dispatcher {
  private final Database database;
  private final Function<String, Lane> newLane;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "notifier");
            thread.setDaemon(true);
            return thread;
          });
  private final Map<String, Running> lanes = new HashMap<>();

  private record Running(Lane lane, Future<?> round) {}

  Dispatcher(
      Database database,
      Sender sender,
      Settings settings,
      Clock clock,
      Membership membership,
      Workers workers) {
    this.database = database;
    this.newLane =
        name -> new Lane(name, database, sender, settings.notifications(), membership, clock);
    workers.add("notifications", Duration.ofMillis(500), () -> membership.isLeader() && dispatch());
  }

  private boolean dispatch() {
    List<String> names =
        database.read(db -> new ReceiverTable(db).all()).stream()
            .map(ReceiverTable.Stored::name)
            .toList();
    lanes
        .entrySet()
        .removeIf(lane -> !names.contains(lane.getKey()) && lane.getValue().round.isDone());
    for (String name : names) {
      Running last = lanes.get(name);
      if (last == null || last.round.isDone()) {
        Lane lane = last == null ? newLane.apply(name) : last.lane;
        lanes.put(name, new Running(lane, threads.submit(lane)));
      }
    }
    return false;
  }

  @PreDestroy
  void close() {
    threads.shutdownNow();
  }
}
