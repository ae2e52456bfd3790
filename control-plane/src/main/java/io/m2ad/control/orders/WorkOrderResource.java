package io.m2ad.control.orders;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.ReadingQuery;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.store.Database;
import io.m2ad.core.table.Events;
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
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Imports an asset's work orders, and judges its alerts by them. */
@Path(AssetPath.TEMPLATE + "/work-orders")
@Produces(MediaType.APPLICATION_JSON)
public class WorkOrderResource {
  private final Database database;

  WorkOrderResource(Database database) {
    this.database = database;
  }

  @GET
  @Operation(summary = "List the work orders, in the order of their import")
  public Page<WorkOrderTable.WorkOrder> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new WorkOrderTable(db).after(path.in(db), after, most),
                WorkOrderTable.WorkOrder::id));
  }

  @POST
  @Consumes("text/csv")
  @Operation(summary = "Import work orders; a file with a fault stores nothing")
  public WorkOrderImport importCsv(
      @BeanParam AssetPath path, @BeanParam ReadingQuery query, byte[] body) throws IOException {
    Events file = WorkOrderImport.read(body, query);
    return database.write(db -> WorkOrderImport.store(db, file, path.in(db)));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Remove a work order")
  public void remove(@BeanParam AssetPath path, @PathParam("id") long id) {
    if (!database.write(db -> new WorkOrderTable(db).remove(path.in(db), id))) {
      throw ApiException.notFound("the asset has no work order " + id);
    }
  }

  @GET
  @Path("evaluation")
  @Operation(summary = "Give the precision, recall and lead time of the asset's alerts")
  public Assessment evaluate(@BeanParam AssetPath path, @BeanParam Selector selector) {
    return database.read(db -> selector.evaluate(db, List.of(path.in(db))));
  }
}
