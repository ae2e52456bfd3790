package io.m2ad.control.web.console;

import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.raising.OrderField;
import io.m2ad.control.workflow.raising.OrderWebhookView;
import io.m2ad.control.workflow.raising.OrderWebhooks;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page on which an admin connects a site to its maintenance system. */
@Path("/sites/{site}/work-order-webhook")
@Produces(MediaType.TEXT_HTML)
public class OrderWebhookPage {
  private static final String FIRST_TEMPLATE =
      """
      {
        "asset": "{{asset}}",
        "summary": "{{title}}",
        "details": "{{description}}\\n{{note}}\\n{{url}}"
      }
      """;

  private final OrderWebhooks webhooks;
  private final Addresses addresses;

  OrderWebhookPage(OrderWebhooks webhooks, Addresses addresses) {
    this.webhooks = webhooks;
    this.addresses = addresses;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance orderWebhook(
        String site,
        @Nullable OrderWebhookView webhook,
        String template,
        List<String> names,
        String console);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String webhook(@BeanParam SitePath path) {
    OrderWebhookView webhook = webhooks.find(path.name()).orElse(null);
    return Templates.orderWebhook(
            path.name(),
            webhook,
            webhook == null ? FIRST_TEMPLATE : webhook.template(),
            OrderField.spellings().stream().map(name -> "{{" + name + "}}").toList(),
            addresses.console())
        .render();
  }
}
