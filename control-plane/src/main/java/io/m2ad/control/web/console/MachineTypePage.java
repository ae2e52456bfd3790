package io.m2ad.control.web.console;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.web.http.Roles;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's list of machine types. */
@Path("/machine-types")
@Produces(MediaType.TEXT_HTML)
public class MachineTypePage {
  private final Assets assets;
  private final MachineTypes machineTypes;
  private final Visit visit;

  MachineTypePage(Assets assets, MachineTypes machineTypes, Visit visit) {
    this.assets = assets;
    this.machineTypes = machineTypes;
    this.visit = visit;
  }

  /** One machine type, with those of its assets that the caller sees. */
  public record Line(MachineType type, List<AssetId> assets) {}

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance machineTypes(List<Line> lines);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String show() {
    return Templates.machineTypes(
            machineTypes.all().stream()
                .map(
                    type ->
                        new Line(
                            type,
                            assets.ofType(type.name()).stream()
                                .map(Asset::id)
                                .filter(id -> visit.caller().sees(id.site()))
                                .toList()))
                .toList())
        .render();
  }
}
