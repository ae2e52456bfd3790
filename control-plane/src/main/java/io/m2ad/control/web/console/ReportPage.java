package io.m2ad.control.web.console;

import io.m2ad.control.platform.store.Slice;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.reports.Report;
import io.m2ad.control.workflow.reports.ReportSchedules;
import io.m2ad.control.workflow.reports.Reports;
import io.m2ad.core.settings.Fields;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page with a site's weekly report: one that was sent, or the week so far. */
@Path("/sites/{site}/reports")
@Produces(MediaType.TEXT_HTML)
public class ReportPage {
  private static final int WEEKS_LISTED = 53;

  private final Reports reports;
  private final ReportSchedules schedules;

  ReportPage(Reports reports, ReportSchedules schedules) {
    this.reports = reports;
    this.schedules = schedules;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance report(
        Report report,
        boolean soFar,
        List<Reports.Entry> earlier,
        ReportSchedules.View schedule,
        List<String> days);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String report(@BeanParam SitePath path, @QueryParam("id") @Nullable String id) {
    String site = path.name();
    Optional<Integer> asked = Queries.whole("id", id, 1, Integer.MAX_VALUE);
    return Templates.report(
            asked.map(number -> reports.get(site, number)).orElseGet(() -> reports.current(site)),
            asked.isEmpty(),
            reports.list(site, new Slice(Long.MIN_VALUE, WEEKS_LISTED, true)),
            schedules.get(site),
            Stream.of(DayOfWeek.values()).map(Fields::spelling).toList())
        .render();
  }
}
