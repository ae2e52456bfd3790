package io.m2ad.control.web.assets;

import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.signals.UnusedSignal;
import io.m2ad.control.workflow.signals.UnusedSignals;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** Shows and removes the signals that no model needs, such as a faulty device's junk. */
@Path(AssetPath.TEMPLATE + "/unused-signals")
@Produces(MediaType.APPLICATION_JSON)
public class UnusedSignalResource {
  private final UnusedSignals unusedSignals;

  UnusedSignalResource(UnusedSignals unusedSignals) {
    this.unusedSignals = unusedSignals;
  }

  /** The query parameters that choose signals. */
  public static class Filter {
    @QueryParam("name")
    @Parameter(description = "Only this signal; may be given several times")
    List<String> names = List.of();

    @QueryParam("source")
    @Parameter(description = "Only those that this source brought")
    @Nullable String source;

    @QueryParam("stray")
    @Parameter(description = "true for only those whose names did not last")
    @Nullable String stray;

    UnusedSignals.Choice choice() {
      return new UnusedSignals.Choice(
          Set.copyOf(names), Queries.text(source), Queries.flag("stray", stray).orElse(null));
    }
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the signals that no model needs, by name")
  public Page<UnusedSignal> list(
      @BeanParam AssetPath path, @BeanParam Filter filter, @BeanParam Paging paging) {
    return paging.of(unusedSignals.of(path.id(), filter.choice()));
  }

  @DELETE
  @RolesAllowed(Roles.OPERATOR)
  @Operation(
      summary =
          "Remove unused signals with their stored values; by default, those whose names did not"
              + " last")
  public UnusedSignals.Removed remove(@BeanParam AssetPath path, @BeanParam Filter filter) {
    UnusedSignals.Choice choice = filter.choice();
    return unusedSignals.remove(
        path.id(),
        choice.equals(UnusedSignals.Choice.ALL)
            ? new UnusedSignals.Choice(Set.of(), null, true)
            : choice);
  }
}
