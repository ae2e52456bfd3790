package io.m2ad.control.alerts;

import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.store.Database;
import io.m2ad.protocol.Alert;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Reads an asset's alerts. */
@Path(AssetPath.TEMPLATE + "/alerts")
@Produces(MediaType.APPLICATION_JSON)
public class AlertResource {
  private final Database database;

  AlertResource(Database database) {
    this.database = database;
  }

  @GET
  @Operation(summary = "List the alerts, one per episode, oldest first")
  public Page<Alert> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new AlertTable(db).after(path.in(db), after, most),
                alert -> alert.start().getEpochSecond()));
  }
}
