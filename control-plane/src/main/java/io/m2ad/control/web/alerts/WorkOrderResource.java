package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.WorkOrders;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.EvaluationQuery;
import io.m2ad.control.web.http.MatchQuery;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.ReadingQuery;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.orders.Assessment;
import io.m2ad.control.workflow.orders.Evaluations;
import io.m2ad.control.workflow.orders.WorkOrderImport;
import io.m2ad.control.workflow.orders.WorkOrderImports;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Imports an asset's work orders, and judges its alerts by them. */
@Path(AssetPath.TEMPLATE + "/work-orders")
@Produces(MediaType.APPLICATION_JSON)
public class WorkOrderResource {
  private final Assets assets;
  private final WorkOrders workOrders;
  private final Evaluations evaluations;
  private final WorkOrderImports workOrderImports;
  private final Warnings warnings;

  WorkOrderResource(
      Assets assets,
      WorkOrders workOrders,
      Evaluations evaluations,
      WorkOrderImports workOrderImports,
      Warnings warnings) {
    this.assets = assets;
    this.workOrders = workOrders;
    this.evaluations = evaluations;
    this.workOrderImports = workOrderImports;
    this.warnings = warnings;
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the work orders, in the order of their import")
  public Page<WorkOrders.WorkOrder> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    Asset asset = assets.get(path.id());
    return paging.of(
        (after, most) -> workOrders.after(asset, after, most), WorkOrders.WorkOrder::id);
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(summary = "Import work orders; a file with a fault stores nothing")
  public WorkOrderImport importCsv(
      @BeanParam AssetPath path,
      @BeanParam ReadingQuery query,
      @BeanParam OrderQuery columns,
      @BeanParam MatchQuery matches,
      byte[] body)
      throws IOException {
    return workOrderImports
        .ofAsset(path.id(), body, columns.mapping(query, matches))
        .withNotes(warnings::after);
  }

  @DELETE
  @Path("{id}")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Remove a work order")
  public void remove(@BeanParam AssetPath path, @PathParam("id") long id) {
    workOrders.remove(path.id(), id);
  }

  @GET
  @Path("evaluation")
  @RolesAllowed(Roles.VIEWER)
  @Operation(
      summary =
          "Give the precision, recall and lead time of the asset's alerts, beside those of chance")
  public Assessment evaluate(@BeanParam AssetPath path, @BeanParam EvaluationQuery selector) {
    return evaluations.ofAsset(path.id(), selector.span(), selector.type());
  }
}
