package io.m2ad.control.workflow.overview;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.m2ad.control.agent.Agents;
import io.m2ad.control.alert.AlertFilter;
import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.ReviewQueue;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Scores;
import io.m2ad.control.history.Sources;
import io.m2ad.control.model.Activation;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.platform.metrics.Level;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.notifications.Notifications;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The gauges that come from the database, and so are the same at every control plane. */
@Singleton
public final class Census {
  private final Database db;
  private final Assets assets;
  private final ReviewQueue reviewQueue;
  private final History history;
  private final Scores scores;
  private final Activations activations;
  private final Trainings trainings;
  private final AlertLists alertLists;
  private final Agents agents;
  private final Fleet fleet;
  private final Notifications notifications;
  private final Clock clock;
  private final Sources sources;

  Census(
      Database db,
      Assets assets,
      ReviewQueue reviewQueue,
      History history,
      Scores scores,
      Activations activations,
      Trainings trainings,
      AlertLists alertLists,
      Agents agents,
      Fleet fleet,
      Notifications notifications,
      Clock clock,
      Sources sources) {
    this.db = db;
    this.assets = assets;
    this.reviewQueue = reviewQueue;
    this.history = history;
    this.scores = scores;
    this.activations = activations;
    this.trainings = trainings;
    this.alertLists = alertLists;
    this.agents = agents;
    this.fleet = fleet;
    this.notifications = notifications;
    this.clock = clock;
    this.sources = sources;
  }

  public List<Level> take() {
    return db.read(
        () ->
            Stream.of(ofAssets(), ofNotifications(), ofAgents())
                .flatMap(gauges -> gauges)
                .flatMap(List::stream)
                .toList());
  }

  private Stream<List<Level>> ofAssets() {
    List<Fleet.Glance> all = fleet.withRetired(List.of());
    Set<Long> behind = scores.behind(Detector.LONGEST_LAG);
    Set<Long> scored = scores.lastOfEach(List.of()).keySet();
    return Stream.of(
        Level.by(
            "assets",
            "Assets.",
            "state",
            spellings(State.values()),
            all.stream().collect(groupingBy(asset -> Fields.spelling(asset.state()), counting()))),
        Level.of(
            "assets_behind",
            "Monitored assets with over %d stored rows after their last score."
                .formatted(Detector.LONGEST_LAG),
            // One that is paused, or has lost its sensors, is owed no scores.
            (double)
                all.stream()
                    .filter(
                        asset ->
                            asset.state() == State.MONITORING
                                && (scored.contains(asset.key())
                                    ? behind.contains(asset.key())
                                    : awaitsFirstScore(asset.key())))
                    .count()),
        Level.of(
            "review_delay_seconds",
            "How long the most overdue review of an asset has waited.",
            secondsSince(
                reviewQueue.first(Set.of(), false, 1).stream()
                    .map(ReviewQueue.Due::at)
                    .findFirst())),
        Level.by(
            "trainings",
            "Trainings.",
            "state",
            spellings(Training.State.values()),
            trainings.counts()),
        Level.by(
            "firing_alerts",
            "Alerts that are firing.",
            "kind",
            AlertFilter.KINDS,
            alertLists.firingByKind()));
  }

  private Stream<List<Level>> ofNotifications() {
    Notifications.Backlog backlog = notifications.backlog();
    return Stream.of(
        Level.by(
            "notifications",
            "Messages that wait for a receiver, or were given up.",
            "state",
            List.of("waiting", "failed"),
            backlog.messages()),
        Level.of(
            "notification_delay_seconds",
            "How long the oldest waiting message has waited.",
            secondsSince(backlog.oldest())),
        Level.of(
            "receivers_failing",
            "Receivers whose last attempt failed.",
            (double) notifications.failingReceivers()));
  }

  /** For agents that Prometheus cannot reach. */
  private Stream<List<Level>> ofAgents() {
    List<Agents.Agent> heard =
        agents.after(List.of(), Long.MIN_VALUE, Integer.MAX_VALUE).stream()
            .filter(agent -> agent.heardAt() != null)
            .toList();
    return Stream.of(
        Level.by(
            "agents",
            "Agents that have ever reported.",
            "state",
            List.of("ok", "degraded", "silent"),
            heard.stream().collect(groupingBy(Agents.Agent::state, counting()))),
        Level.of(
            "agents_backlog_rows",
            "Rows without a receipt, by all agents' last reports.",
            heard.stream().mapToDouble(agent -> (double) agent.report().backlog().rows()).sum()),
        Level.of(
            "agents_lost_rows",
            "Rows that agents had no room for since they started, by their last reports.",
            heard.stream().mapToDouble(agent -> (double) agent.report().backlog().lost()).sum()));
  }

  private boolean awaitsFirstScore(long key) {
    Asset asset = assets.get(key);
    // Imported rows never reach the job.
    return sources.lastHeard(asset).isPresent()
        && activations.all(asset).stream()
            .map(Activation::effectiveFrom)
            .min(Comparator.naturalOrder())
            .filter(
                from ->
                    history
                            .oldest(
                                asset, new TimeRange(from, Instant.MAX), Detector.LONGEST_LAG + 1)
                            .size()
                        > Detector.LONGEST_LAG)
            .isPresent();
  }

  private double secondsSince(Optional<Instant> time) {
    return time.map(then -> Math.max(0, clock.millis() - then.toEpochMilli()) / 1000.0).orElse(0.0);
  }

  private static List<String> spellings(Enum<?>[] states) {
    return Stream.of(states).map(Fields::spelling).toList();
  }
}
