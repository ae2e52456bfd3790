package io.m2ad.control.workflow.overview;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.protocol.AssetId;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A machine type as the API shows it. */
@Schema(name = "MachineType")
public record TypeView(
    String machineType,
    @Schema(description = "Those of your sites, each as site/asset") List<String> assets,
    String revision,
    @Schema(
            description =
                "Whether its assets at different sites share their rows and confirmed faults")
        boolean acrossSites,
    @JsonUnwrapped AssetView.Definition definition) {
  /** The fields that a PUT passes over, so that what GET gave can be sent back. */
  public static final List<String> READ_ONLY = List.of("machineType", "assets", Revision.FIELD);

  /** What a PUT or a PATCH takes. */
  @Schema(name = "MachineTypeRequest", description = "Every field is optional")
  public record Request(boolean acrossSites, @JsonUnwrapped AssetView.Definition definition) {}

  public static TypeView of(MachineType type, List<Asset> members, Caller caller) {
    return new TypeView(
        type.name(),
        members.stream()
            .map(Asset::id)
            .filter(id -> caller.sees(id.site()))
            .map(AssetId::toString)
            .toList(),
        type.revision(),
        type.acrossSites(),
        AssetView.definitionOf(type.definition()));
  }
}
