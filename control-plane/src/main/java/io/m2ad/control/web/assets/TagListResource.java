package io.m2ad.control.web.assets;

import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Upload;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.TagListImport;
import io.m2ad.control.workflow.edits.TagListImports;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** Imports an asset's tag list. */
@Path(AssetPath.TEMPLATE + "/tag-list")
@Produces(MediaType.APPLICATION_JSON)
public class TagListResource {
  private final TagListImports imports;
  private final Warnings warnings;

  TagListResource(TagListImports imports, Warnings warnings) {
    this.imports = imports;
    this.warnings = warnings;
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(
      summary = "Set its signals' display names, units, components and limits from a tag list")
  public TagListImport importList(
      @BeanParam AssetPath path, @BeanParam TagListQuery query, byte[] body) throws IOException {
    return imports
        .run(path.id().site(), path.id().asset(), query.read(body), query.isPreview())
        .withNotes(warnings::after);
  }
}
