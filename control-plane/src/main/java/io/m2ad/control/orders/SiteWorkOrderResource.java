package io.m2ad.control.orders;

import io.m2ad.control.api.ReadingQuery;
import io.m2ad.control.sites.SitePath;
import io.m2ad.control.store.Database;
import io.m2ad.core.table.Events;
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
  private final Database database;

  SiteWorkOrderResource(Database database) {
    this.database = database;
  }

  @POST
  @Consumes("text/csv")
  @Operation(
      summary = "Import work orders that name their assets; a file with a fault stores nothing")
  public WorkOrderImport importCsv(
      @BeanParam SitePath path, @BeanParam ReadingQuery query, byte[] body) throws IOException {
    Events file = WorkOrderImport.read(body, query);
    return database.write(db -> WorkOrderImport.store(db, file, path.assetsIn(db)));
  }

  @GET
  @Path("evaluation")
  @Operation(summary = "Give the precision, recall and lead time of the site's alerts")
  public Assessment evaluate(@BeanParam SitePath path, @BeanParam Selector selector) {
    return database.read(db -> selector.evaluate(db, path.assetsIn(db)));
  }
}
