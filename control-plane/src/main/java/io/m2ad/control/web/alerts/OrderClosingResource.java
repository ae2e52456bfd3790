package io.m2ad.control.web.alerts;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.web.http.Text;
import io.m2ad.control.workflow.raising.OrderClosings;
import io.m2ad.lifecycle.journal.Feedback;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Takes the word that a work order is closed. */
@Path(SitePath.TEMPLATE + "/work-order-closings")
@Produces(MediaType.APPLICATION_JSON)
public class OrderClosingResource {
  private static final int LONGEST_TEXT = 1000;

  private final OrderClosings closings;

  OrderClosingResource(OrderClosings closings) {
    this.closings = closings;
  }

  @Schema(name = "OrderClosingRequest")
  record Request(
      @Schema(required = true) @NotNull @Text(longest = RaisedOrder.LONGEST_NUMBER, oneLine = true)
          String number,
      @Schema(
              implementation = String.class,
              enumeration = {"fault", "false-alarm", "new-normal"},
              description = "If left out, the alert's verdict, or else fault")
          @Nullable Feedback verdict,
      @Text(longest = LONGEST_TEXT, mayBeBlank = true) @Nullable String component,
      @Text(longest = LONGEST_TEXT, mayBeBlank = true) @Nullable String cause,
      @Text(longest = LONGEST_TEXT, mayBeBlank = true) @Nullable String action,
      @Schema(description = "The start of the work; one row before its end if left out")
          @Nullable Instant from,
      @Schema(description = "The end of the work; now if left out") @Nullable Instant to) {}

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Operation(
      summary =
          "Close a work order by its number, as feedback on its alerts and as maintenance; lists"
              + " those alerts")
  public Page<AlertView> close(@BeanParam SitePath path, @Valid Request body) {
    return new Page<>(
        closings.close(
            path.name(),
            body.number().strip(),
            new OrderClosings.Word(
                body.verdict(),
                Queries.text(body.component()),
                Queries.text(body.cause()),
                Queries.text(body.action()),
                body.from(),
                body.to())),
        null);
  }
}
