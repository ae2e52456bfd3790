package io.m2ad.control.web.agents;

import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.workflow.warnings.FleetWarnings;
import io.m2ad.control.workflow.warnings.Warning;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Named;
import java.time.Clock;
import java.util.List;

/** The caller's warnings. Templates know it as {@code inject:warnings}. */
@Named("warnings")
@RequestScoped
public class StandingWarnings {
  private final FleetWarnings warnings;
  private final Visit visit;
  private final Clock clock;

  StandingWarnings(FleetWarnings warnings, Visit visit, Clock clock) {
    this.warnings = warnings;
    this.visit = visit;
    this.clock = clock;
  }

  public List<Warning> all() {
    return warnings.seenBy(visit.caller(), clock.instant());
  }
}
