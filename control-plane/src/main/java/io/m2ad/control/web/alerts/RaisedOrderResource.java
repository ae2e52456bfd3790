package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.Text;
import io.m2ad.control.workflow.raising.OrderRaising;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Raises a work order from an alert, and keeps its number. */
@Path(AssetPath.TEMPLATE + "/alerts")
@Produces(MediaType.APPLICATION_JSON)
public class RaisedOrderResource {
  private static final int LONGEST_NOTE = 4000;

  private final OrderRaising raising;
  private final Visit visit;

  RaisedOrderResource(OrderRaising raising, Visit visit) {
    this.raising = raising;
    this.visit = visit;
  }

  @Schema(name = "RaiseOrderRequest")
  record Request(
      @Schema(description = "For the template's {{note}}", maxLength = LONGEST_NOTE)
          @Text(longest = LONGEST_NOTE, mayBeBlank = true)
          @Nullable String note,
      @Schema(
              description =
                  "Sends an unconfirmed order again; give it once you know that none was made")
          boolean again) {}

  @Schema(name = "OrderNumberRequest")
  record Numbered(
      @Schema(required = true, maxLength = RaisedOrder.LONGEST_NUMBER)
          @NotNull
          @Text(longest = RaisedOrder.LONGEST_NUMBER, oneLine = true)
          String number) {}

  @GET
  @Path("{id}/work-order")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read the work order that was raised from an alert")
  public RaisedOrder read(@BeanParam AssetPath path, @PathParam("id") String id) {
    return raising.get(path.id(), id);
  }

  @POST
  @Path("{id}/work-order")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Raise a work order through the site's webhook; a repeat raises no other")
  @APIResponse(
      responseCode = "200",
      description = "It has one already, or one is being sent",
      content = @Content(schema = @Schema(implementation = RaisedOrder.class)))
  @APIResponse(
      responseCode = "201",
      description = "Raised",
      content = @Content(schema = @Schema(implementation = RaisedOrder.class)))
  public RestResponse<RaisedOrder> raise(
      @BeanParam AssetPath path, @PathParam("id") String id, @Valid Request body) {
    OrderRaising.Raised raised =
        raising.raise(
            path.id(),
            id,
            Objects.requireNonNullElse(body.note(), "").strip(),
            body.again(),
            visit.caller().name());
    return RestResponse.status(
        raised.made() ? Response.Status.CREATED : Response.Status.OK, raised.order());
  }

  @PUT
  @Path("{id}/work-order")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Give the number of an order that was raised by hand, or is unconfirmed")
  public RaisedOrder enterNumber(
      @BeanParam AssetPath path, @PathParam("id") String id, @Valid Numbered body) {
    return raising.enterNumber(path.id(), id, body.number().strip(), visit.caller().name());
  }

  @DELETE
  @Path("{id}/work-order")
  @RolesAllowed(Roles.OPERATOR)
  @Operation(summary = "Forget an alert's work order; the maintenance system is not told")
  public void forget(@BeanParam AssetPath path, @PathParam("id") String id) {
    raising.forget(path.id(), id);
  }
}
