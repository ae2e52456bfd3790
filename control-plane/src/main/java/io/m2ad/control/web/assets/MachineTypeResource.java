package io.m2ad.control.web.assets;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Precondition;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Warnings;
import io.m2ad.control.workflow.edits.TypeEdits;
import io.m2ad.control.workflow.overview.TypeView;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;

/** Defines what machines of one build have in common. */
@Path("/api/v1/machine-types")
@Produces(MediaType.APPLICATION_JSON)
public class MachineTypeResource {
  private final MachineTypes machineTypes;
  private final Assets assets;
  private final TypeEdits typeEdits;
  private final Visit visit;
  private final Warnings warnings;

  MachineTypeResource(
      MachineTypes machineTypes,
      Assets assets,
      TypeEdits typeEdits,
      Visit visit,
      Warnings warnings) {
    this.machineTypes = machineTypes;
    this.assets = assets;
    this.typeEdits = typeEdits;
    this.visit = visit;
    this.warnings = warnings;
  }

  /** The type that a path names. */
  public static class TypePath {
    @PathParam("type")
    String type = "";

    String name() {
      AssetId.fault("machine type", type)
          .ifPresent(
              fault -> {
                throw BadInputException.ofField("machineType", fault);
              });
      return type;
    }
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the machine types")
  public Page<TypeView> list(@BeanParam Paging paging) {
    return paging.of(machineTypes::after, MachineType::key).map(this::viewOf);
  }

  @GET
  @Path("{type}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read a machine type")
  public RestResponse<TypeView> read(@BeanParam TypePath path) {
    return answer(Response.Status.OK, path);
  }

  @PUT
  @Path("{type}")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Define a machine type; its assets follow, but for what they override")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = TypeView.Request.class)))
  @APIResponse(
      responseCode = "200",
      description = "Redefined",
      content = @Content(schema = @Schema(implementation = TypeView.class)))
  @APIResponse(
      responseCode = "201",
      description = "Made",
      content = @Content(schema = @Schema(implementation = TypeView.class)))
  public RestResponse<TypeView> define(
      @BeanParam TypePath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = fieldsOf(path, body);
    boolean made =
        typeEdits.define(
            path.name(),
            fields.without(TypeView.READ_ONLY),
            precondition.with(fields),
            visit.caller());
    return answer(made ? Response.Status.CREATED : Response.Status.OK, path);
  }

  @PATCH
  @Path("{type}")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Change some fields of a machine type, by a JSON merge patch")
  @RequestBody(
      content =
          @Content(
              mediaType = "application/merge-patch+json",
              schema = @Schema(implementation = TypeView.Request.class)))
  public RestResponse<TypeView> change(
      @BeanParam TypePath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = fieldsOf(path, body);
    typeEdits.patch(
        path.name(), fields.without(TypeView.READ_ONLY), precondition.with(fields), visit.caller());
    return read(path);
  }

  @DELETE
  @Path("{type}")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Delete a machine type that has no assets")
  public void delete(@BeanParam TypePath path, @BeanParam Precondition precondition) {
    typeEdits.delete(path.name(), precondition.withRevision(null));
  }

  private Fields fieldsOf(TypePath path, byte[] body) {
    Fields fields = Bodies.fields(body);
    warnings.ifOther(fields, "machineType", path.name());
    return fields;
  }

  private TypeView viewOf(MachineType type) {
    return TypeView.of(type, assets.ofType(type.name()), visit.caller());
  }

  private RestResponse<TypeView> answer(Response.Status status, TypePath path) {
    TypeView view = viewOf(machineTypes.get(path.name()));
    return Precondition.tagged(status, view, view.revision());
  }
}
