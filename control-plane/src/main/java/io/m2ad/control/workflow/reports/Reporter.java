package io.m2ad.control.workflow.reports;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/** The worker that looks for weeks that have ended. */
@Singleton
@Startup
final class Reporter {
  private static final String WORKER = "reports";

  private final Sites sites;
  private final Reports reports;
  private final Membership membership;
  private final Workers workers;
  private final Clock clock;

  Reporter(Sites sites, Reports reports, Membership membership, Workers workers, Clock clock) {
    this.sites = sites;
    this.reports = reports;
    this.membership = membership;
    this.workers = workers;
    this.clock = clock;
    workers.add(new Duty(WORKER, "no weekly report is made"), this::round);
  }

  /** One site's fault is reported, and keeps no other from its report. */
  private Duration round() {
    RuntimeException failure = null;
    for (String site : membership.isLeader() ? sites.names() : List.<String>of()) {
      try {
        reports.makeIfDue(site, clock.instant());
      } catch (RuntimeException e) {
        failure = e;
      }
      workers.noteProgress(WORKER);
    }
    if (failure != null) {
      throw failure;
    }
    return Workers.UNTIL_WOKEN;
  }
}
