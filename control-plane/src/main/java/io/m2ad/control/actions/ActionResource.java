package io.m2ad.control.actions;

import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.store.Database;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Lists what was done for an asset. */
@Path(AssetPath.TEMPLATE + "/actions")
@Produces(MediaType.APPLICATION_JSON)
public class ActionResource {
  private final Database database;

  ActionResource(Database database) {
    this.database = database;
  }

  @GET
  @Operation(
      summary =
          "List what the control plane and people have done, each with its reason, oldest first")
  public Page<ActionTable.Entry> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new ActionTable(db).after(path.in(db), after, most),
                ActionTable.Entry::id));
  }
}
