package io.m2ad.control.web.alerts;

import io.m2ad.control.web.http.EvaluationQuery;
import io.m2ad.control.web.http.MatchQuery;
import io.m2ad.control.web.http.ReadingQuery;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.orders.Assessment;
import io.m2ad.control.workflow.orders.Evaluations;
import io.m2ad.control.workflow.orders.WorkOrderImport;
import io.m2ad.control.workflow.orders.WorkOrderImports;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Imports and evaluates the work orders of a whole site. */
@Path(SitePath.TEMPLATE + "/work-orders")
@Produces(MediaType.APPLICATION_JSON)
public class SiteWorkOrderResource {
  private final Evaluations evaluations;
  private final WorkOrderImports workOrderImports;
  private final Warnings warnings;

  SiteWorkOrderResource(
      Evaluations evaluations, WorkOrderImports workOrderImports, Warnings warnings) {
    this.evaluations = evaluations;
    this.workOrderImports = workOrderImports;
    this.warnings = warnings;
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(
      summary = "Import work orders that name their assets; a file with a fault stores nothing")
  public WorkOrderImport importCsv(
      @BeanParam SitePath path,
      @BeanParam ReadingQuery query,
      @BeanParam OrderQuery columns,
      @BeanParam MatchQuery matches,
      byte[] body)
      throws IOException {
    return workOrderImports
        .ofSite(path.name(), body, columns.mapping(query, matches))
        .withNotes(warnings::after);
  }

  @GET
  @Path("evaluation")
  @RolesAllowed(Roles.VIEWER)
  @Operation(
      summary =
          "Give the precision, recall and lead time of the site's alerts, beside those of chance")
  public Assessment evaluate(@BeanParam SitePath path, @BeanParam EvaluationQuery selector) {
    return evaluations.ofSite(path.name(), selector.span(), selector.type());
  }
}
