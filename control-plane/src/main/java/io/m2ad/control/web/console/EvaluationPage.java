package io.m2ad.control.web.console;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.web.http.EvaluationQuery;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SitePath;
import io.m2ad.control.workflow.orders.Assessment;
import io.m2ad.control.workflow.orders.Evaluations;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page on which the alerts of a site, or of one asset, are judged by work orders. */
@Path("/sites/{site}/evaluation")
@Produces(MediaType.TEXT_HTML)
public class EvaluationPage {
  private final Assets assets;
  private final Evaluations evaluations;

  EvaluationPage(Assets assets, Evaluations evaluations) {
    this.assets = assets;
    this.evaluations = evaluations;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance evaluation(
        String site, List<String> assets, String asset, String type, Assessment result);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String evaluation(
      @BeanParam SitePath path,
      @QueryParam("asset") @Nullable String asset,
      @BeanParam EvaluationQuery selector) {
    String site = path.name();
    String one = Queries.text(asset);
    String type = Queries.text(selector.type());
    return Templates.evaluation(
            site,
            assets.briefs(List.of(site)).stream()
                .map(brief -> brief.id().asset())
                .sorted()
                .toList(),
            Objects.requireNonNullElse(one, ""),
            Objects.requireNonNullElse(type, ""),
            one == null
                ? evaluations.ofSite(site, selector.span(), type)
                : evaluations.ofAsset(new AssetId(site, one), selector.span(), type))
        .render();
  }
}
