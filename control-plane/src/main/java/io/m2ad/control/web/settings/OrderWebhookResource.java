package io.m2ad.control.web.settings;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Precondition;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.raising.OrderWebhookView;
import io.m2ad.control.workflow.raising.OrderWebhooks;
import io.m2ad.core.settings.Fields;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/**
 * Says how a site raises work orders. As with receivers, only an admin of all sites names an
 * address.
 */
@Path(SitePath.TEMPLATE + "/work-order-webhook")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class OrderWebhookResource {
  private final OrderWebhooks webhooks;

  OrderWebhookResource(OrderWebhooks webhooks) {
    this.webhooks = webhooks;
  }

  @Schema(name = "OrderWebhookRequest")
  record Request(
      @Schema(description = "Never shown; it stays if left out") @Nullable String url,
      @Schema(description = "Sent as that header, and never shown; empty removes it")
          @Nullable String authorization,
      @Schema(description = "More headers, such as an API key; their values are never shown")
          @Nullable Map<String, String> headers,
      @Schema(enumeration = {"json", "xml", "form"}) String format,
      @Schema(required = true, description = "The body, with names such as {{asset}}")
          String template,
      @Schema(
              required = true,
              description =
                  "Where the answer has the order's number: a field's name, a JSON pointer, or"
                      + " header:NAME")
          String numberAt) {}

  @GET
  @Operation(summary = "Read how the site raises work orders")
  public RestResponse<OrderWebhookView> read(@BeanParam SitePath path) {
    return answer(webhooks.get(path.name()));
  }

  @PUT
  @Operation(summary = "Say how the site raises work orders")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  public RestResponse<OrderWebhookView> define(
      @BeanParam SitePath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = Bodies.fields(body);
    ObjectNode given = fields.without(OrderWebhookView.READ_ONLY).toJson();
    given.removeNulls();
    return answer(webhooks.define(path.name(), Fields.of(given), precondition.with(fields)));
  }

  @DELETE
  @Operation(summary = "Remove the site's webhook for work orders")
  public void remove(@BeanParam SitePath path) {
    webhooks.remove(path.name());
  }

  private static RestResponse<OrderWebhookView> answer(OrderWebhookView view) {
    return Precondition.tagged(Response.Status.OK, view, view.revision());
  }
}
