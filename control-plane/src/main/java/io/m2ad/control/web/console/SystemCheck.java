package io.m2ad.control.web.console;

import io.m2ad.control.platform.health.Outage;
import io.m2ad.control.platform.metrics.Level;
import io.m2ad.protocol.OutageReport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one part of m2ad fares.
 *
 * @param page where to see more of a trouble, if anywhere
 */
public record SystemCheck(String part, boolean well, String words, @Nullable String page) {
  /** A review or a notification that has waited this long is stuck. */
  private static final Duration LATE = Duration.ofMinutes(10);

  static List<SystemCheck> all(List<Outage> outages, List<Level> gauges) {
    Gauges now = new Gauges(gauges);
    long behind = now.of("assets_behind");
    long unscored = now.of("assets", "set-aside");
    long failed = now.of("assets", "training-failed");
    long unwell = now.of("agents", "degraded") + now.of("agents", "silent");
    long failing = now.of("receivers_failing");
    long reviewDelay = now.of("review_delay_seconds");
    List<SystemCheck> checks = new ArrayList<>();
    checks.add(
        ofPart(
            "Broker",
            OutageReport.BROKER,
            "no trouble is known with the broker, which carries rows and alerts",
            outages));
    checks.add(
        ofPart(
            "Job",
            OutageReport.JOB,
            "no trouble is known with the job, which scores the rows",
            outages));
    outages.stream()
        .filter(outage -> !List.of(OutageReport.BROKER, OutageReport.JOB).contains(outage.part()))
        .forEach(outage -> checks.add(of("Server: " + Show.spaced(outage.part()), outage)));
    checks.add(
        new SystemCheck(
            "Scoring",
            behind + unscored == 0,
            "watched assets: %d; with scores behind their rows: %d; whose scoring has failed: %d"
                .formatted(now.of("assets", "monitoring"), behind, unscored),
            "/"));
    checks.add(
        new SystemCheck(
            "Trainings",
            failed == 0,
            "running: %d; waiting: %d; assets whose first training has failed: %d"
                .formatted(now.of("trainings", "running"), now.of("trainings", "queued"), failed),
            "/?state=training-failed"));
    checks.add(
        new SystemCheck(
            "Checks for dead sensors and shifts",
            reviewDelay < LATE.toSeconds(),
            reviewDelay < LATE.toSeconds()
                ? "they keep up with the rows"
                : "they are %d minutes behind, so the server may be too small"
                    .formatted(reviewDelay / 60),
            null));
    checks.add(
        new SystemCheck(
            "Agents",
            unwell + now.of("agents_lost_rows") == 0,
            "working: %d; silent or with a problem: %d; rows that wait at agents: %d; rows that agents had no room for: %d"
                .formatted(
                    now.of("agents", "ok"),
                    unwell,
                    now.of("agents_backlog_rows"),
                    now.of("agents_lost_rows")),
            "/agents"));
    checks.add(
        new SystemCheck(
            "Notifications",
            failing + now.of("notifications", "failed") == 0
                && now.of("notification_delay_seconds") < LATE.toSeconds(),
            "receivers that fail: %d; notifications that wait: %d; given up: %d"
                .formatted(
                    failing, now.of("notifications", "waiting"), now.of("notifications", "failed")),
            "/notifications"));
    return checks;
  }

  private static SystemCheck ofPart(String name, String part, String well, List<Outage> outages) {
    return outages.stream()
        .filter(outage -> outage.part().equals(part))
        .findFirst()
        .map(outage -> of(name, outage))
        .orElse(new SystemCheck(name, true, well, null));
  }

  private static SystemCheck of(String name, Outage outage) {
    return new SystemCheck(
        name, false, "since %s, %s".formatted(outage.since(), outage.inWords()), null);
  }

  private record Gauges(List<Level> levels) {
    /** By its name, and the value of its label if it has one. */
    long of(String name, String... label) {
      return levels.stream()
          .filter(
              level ->
                  level.series().name().equals(Level.PREFIX + name)
                      && level.series().labels().stream()
                          .map(tag -> tag.getValue())
                          .toList()
                          .equals(List.of(label)))
          .map(level -> Math.round(level.value()))
          .findFirst()
          .orElseThrow();
    }
  }
}
