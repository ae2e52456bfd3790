package io.m2ad.control.scores;

import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.store.Database;
import io.m2ad.protocol.ScoredRow;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Reads an asset's scores. */
@Path(AssetPath.TEMPLATE + "/scores")
@Produces(MediaType.APPLICATION_JSON)
public class ScoreResource {
  private final Database database;

  ScoreResource(Database database) {
    this.database = database;
  }

  @GET
  @Operation(summary = "List the scored rows, oldest first")
  public Page<ScoredRow> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(
        db ->
            paging.of(
                (after, most) -> new ScoreTable(db).after(path.in(db), after, most),
                row -> row.time().getEpochSecond()));
  }
}
