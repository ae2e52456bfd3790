package io.m2ad.control.web.settings;

import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.notifications.DeliveryView;
import io.m2ad.control.workflow.notifications.Notifications;
import io.m2ad.control.workflow.notifications.ReceiverView;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's pages about the receivers of notifications, and their deliveries. */
@Path("/notifications")
@Produces(MediaType.TEXT_HTML)
public class ReceiverPages {
  private static final int PER_PAGE = 20;

  private final Notifications notifications;

  ReceiverPages(Notifications notifications) {
    this.notifications = notifications;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance notifications(List<ReceiverView> receivers, ReceiverForm form);

    static native TemplateInstance receiver(
        ReceiverView receiver, ReceiverForm form, Page<DeliveryView> deliveries, String state);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String all() {
    return Templates.notifications(notifications.all(), ReceiverForm.NEW).render();
  }

  @GET
  @Path("{name}")
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String one(
      @PathParam("name") String name,
      @QueryParam("state") @Nullable String state,
      @QueryParam("cursor") @Nullable String cursor) {
    ReceiverView receiver = notifications.get(name);
    Ordering ordering = new Ordering().newestUnlessAsked();
    return Templates.receiver(
            receiver,
            ReceiverForm.of(receiver),
            Paging.first(PER_PAGE, cursor)
                .of(
                    (after, most) ->
                        notifications.deliveriesTo(
                            name, Queries.text(state), ordering.slice(after, most)),
                    delivery -> ordering.key(delivery.id())),
            Objects.requireNonNullElse(state, ""))
        .render();
  }
}
