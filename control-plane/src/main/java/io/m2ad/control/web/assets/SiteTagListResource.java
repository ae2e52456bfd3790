package io.m2ad.control.web.assets;

import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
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

/** Imports a whole site's tag list. */
@Path(SitePath.TEMPLATE + "/tag-list")
@Produces(MediaType.APPLICATION_JSON)
public class SiteTagListResource {
  private final TagListImports imports;
  private final Warnings warnings;

  SiteTagListResource(TagListImports imports, Warnings warnings) {
    this.imports = imports;
    this.warnings = warnings;
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Upload
  @Consumes(Upload.TABLES)
  @Operation(
      summary =
          "Describe its assets' signals from a tag list; a line with no asset is for each that has"
              + " the tag")
  public TagListImport importList(
      @BeanParam SitePath path, @BeanParam TagListQuery query, byte[] body) throws IOException {
    return imports
        .run(path.name(), null, query.read(body), query.isPreview())
        .withNotes(warnings::after);
  }
}
