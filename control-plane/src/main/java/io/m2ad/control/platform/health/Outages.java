package io.m2ad.control.platform.health;

import io.m2ad.control.platform.chore.Chore;
import io.m2ad.control.platform.events.Changes;
import io.quarkus.scheduler.Scheduled;
import io.smallrye.health.api.Wellness;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The outages that this control plane knows of. Each shows in its health and in the console, and
 * its beginning and its end are events.
 */
@Singleton
public final class Outages {
  private static final Logger LOG = LoggerFactory.getLogger(Outages.class);

  private final Changes changes;
  private final Clock clock;

  private final Map<String, Outage> open = new TreeMap<>();

  /** The parts that are this control plane's own. */
  private final Set<String> own = new HashSet<>();

  /** The database may be what is at fault, so they wait here until it takes them. */
  private final Queue<Outage.Changed> untold = new ConcurrentLinkedQueue<>();

  public Outages(Changes changes, Clock clock) {
    this.changes = changes;
    this.clock = clock;
  }

  /**
   * For another part of m2ad. This control plane stays ready, so that people can still see why.
   * While the outage lasts, this only changes its words.
   */
  public synchronized void begin(String part, String cause, String remedy) {
    Outage before = open.get(part);
    Outage outage =
        new Outage(
            part,
            cause,
            remedy,
            before == null ? clock.instant().truncatedTo(ChronoUnit.SECONDS) : before.since());
    open.put(part, outage);
    if (before == null) {
      LOG.error("Outage of {}: {}", part, outage.inWords());
      untold.add(new Outage.Changed(outage, null));
    }
  }

  /** The same for this control plane's own work, without which it is not ready. */
  public synchronized void beginOwn(String part, String cause, String remedy) {
    own.add(part);
    begin(part, cause, remedy);
  }

  public synchronized void end(String part) {
    Outage ended = open.remove(part);
    if (ended != null) {
      LOG.info("The outage of {} is over", part);
      untold.add(new Outage.Changed(ended, clock.instant().truncatedTo(ChronoUnit.SECONDS)));
    }
  }

  public synchronized List<Outage> all() {
    return List.copyOf(open.values());
  }

  @Chore
  @Scheduled(
      identity = "outage-notices",
      every = "1s",
      concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
  void tell() {
    try {
      for (Outage.Changed next = untold.peek(); next != null; next = untold.peek()) {
        changes.record(next);
        untold.remove();
      }
    } catch (JdbiException e) {
      LOG.debug("An outage cannot be told of yet", e);
    }
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck ownWork() {
    return () -> check("work", true);
  }

  @Produces
  @Singleton
  @Wellness
  HealthCheck otherParts() {
    return () -> check("parts", false);
  }

  private synchronized HealthCheckResponse check(String name, boolean ofOwnWork) {
    HealthCheckResponseBuilder answer = HealthCheckResponse.named(name).up();
    for (Outage outage : open.values()) {
      if (own.contains(outage.part()) == ofOwnWork) {
        answer = answer.down().withData(outage.part(), outage.inWords());
      }
    }
    return answer.build();
  }
}
