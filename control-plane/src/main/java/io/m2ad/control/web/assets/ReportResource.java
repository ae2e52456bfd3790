package io.m2ad.control.web.assets;

import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.reports.Report;
import io.m2ad.control.workflow.reports.ReportSchedules;
import io.m2ad.control.workflow.reports.Reports;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.DayOfWeek;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Reads a site's weekly reports. */
@Path(SitePath.TEMPLATE + "/reports")
@Produces(MediaType.APPLICATION_JSON)
public class ReportResource {
  private final Reports reports;
  private final ReportSchedules schedules;

  ReportResource(Reports reports, ReportSchedules schedules) {
    this.reports = reports;
    this.schedules = schedules;
  }

  @Schema(
      name = "ReportScheduleRequest",
      description = "Monday, 06:00 and UTC for what is left out")
  record Schedule(
      @Schema(
              implementation = String.class,
              enumeration = {
                "monday",
                "tuesday",
                "wednesday",
                "thursday",
                "friday",
                "saturday",
                "sunday"
              })
          @Nullable DayOfWeek day,
      @Schema(examples = "06:00") @Nullable String time,
      @Schema(examples = "Europe/Berlin") @Nullable String zone) {}

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the site's weekly reports")
  public Page<Reports.Entry> list(
      @BeanParam SitePath path, @BeanParam Ordering ordering, @BeanParam Paging paging) {
    return paging.of(
        (after, most) -> reports.list(path.name(), ordering.slice(after, most)),
        entry -> ordering.key(entry.id()));
  }

  @GET
  @Path("{id}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read one report, as it was sent")
  public Report read(@BeanParam SitePath path, @PathParam("id") long id) {
    return reports.get(path.name(), id);
  }

  @GET
  @Path("current")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read what the next report would say now")
  public Report current(@BeanParam SitePath path) {
    return reports.current(path.name());
  }

  @GET
  @Path("schedule")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read when the site's week ends")
  public ReportSchedules.View schedule(@BeanParam SitePath path) {
    return schedules.get(path.name());
  }

  @PUT
  @Path("schedule")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Say when the site's week ends, and its report is made")
  public ReportSchedules.View reschedule(@BeanParam SitePath path, Schedule body) {
    return schedules.set(path.name(), body.day(), body.time(), body.zone());
  }
}
