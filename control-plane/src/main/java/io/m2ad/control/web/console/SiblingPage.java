package io.m2ad.control.web.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineType;
import io.m2ad.control.asset.MachineTypes;
import io.m2ad.control.asset.Overrides;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.Typing;
import io.m2ad.control.model.Models;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Queries;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.AssetViews;
import io.m2ad.control.workflow.overview.SiblingComparison;
import io.m2ad.control.workflow.overview.SiblingComparisons;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.diagnosis.Labels;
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
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page about an asset's machine type, and its sensors beside its siblings'. */
@Path("/sites/{site}/assets/{asset}/siblings")
@Produces(MediaType.TEXT_HTML)
public class SiblingPage {
  private final Assets assets;
  private final AssetViews assetViews;
  private final MachineTypes machineTypes;
  private final SignalCatalog signalCatalog;
  private final SignalLabels signalLabels;
  private final SiblingComparisons comparisons;
  private final Models models;

  SiblingPage(
      Assets assets,
      AssetViews assetViews,
      MachineTypes machineTypes,
      SignalCatalog signalCatalog,
      SignalLabels signalLabels,
      SiblingComparisons comparisons,
      Models models) {
    this.assets = assets;
    this.assetViews = assetViews;
    this.machineTypes = machineTypes;
    this.signalCatalog = signalCatalog;
    this.signalLabels = signalLabels;
    this.comparisons = comparisons;
    this.models = models;
  }

  /**
   * One signal of the asset's type. {@code sent} is false if the asset has no values of that tag.
   */
  public record Mapping(String signal, String name, String tag, boolean sent) {}

  /**
   * A setting in which an asset differs from its type. {@code reset} is the patch that ends that.
   */
  public record OwnSetting(String field, String value, String reset) {}

  /** What the asset's page has of its type. {@code tags} are its signals. */
  public record Typed(
      List<String> types,
      List<String> tags,
      List<Mapping> mappings,
      List<OwnSetting> ownSettings) {}

  /** The same sensor on its siblings. */
  public record Compared(
      SiblingComparison comparison,
      List<String> sensors,
      @Nullable SiblingChart errors,
      @Nullable SiblingChart readings) {}

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance siblings(
        AssetId id, AssetView asset, Labels labels, Typed typed, Compared compared);
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(hidden = true)
  public String siblings(@BeanParam AssetPath path, @QueryParam("signal") @Nullable String signal) {
    return assets
        .read(
            path.id(),
            asset -> {
              SiblingComparison comparison =
                  comparisons.of(asset, Queries.text(signal), TimeRange.ALWAYS);
              return Templates.siblings(
                  asset.id(),
                  assetViews.of(asset),
                  signalLabels.of(asset),
                  typedOf(asset),
                  new Compared(
                      comparison,
                      asset.intendedVersion() == null
                          ? List.of()
                          : models.summary(asset, asset.intendedVersion()).sensors(),
                      SiblingChart.of(comparison, SiblingComparison.Machine::fromExpected),
                      SiblingChart.of(comparison, SiblingComparison.Machine::observed)));
            })
        .render();
  }

  private Typed typedOf(Asset asset) {
    List<String> types = machineTypes.all().stream().map(MachineType::name).toList();
    List<String> tags = signalCatalog.of(asset).all().stream().sorted().toList();
    Typing typing = asset.typing();
    if (typing == null) {
      return new Typed(types, tags, List.of(), List.of());
    }
    MachineType type = machineTypes.get(typing.machineType());
    Labels ofType = new Labels(type.definition(), Map.of());
    return new Typed(
        types,
        tags,
        type.signals().stream()
            .map(
                signal -> {
                  String tag = typing.tagOf(signal, asset.formerNames());
                  return new Mapping(
                      signal, ofType.name(signal), tag, tags.isEmpty() || tags.contains(tag));
                })
            .toList(),
        settingsIn(
                Overrides.of(asset.definition(), type.definitionFor(typing, asset.formerNames())),
                List.of())
            .toList());
  }

  private static Stream<OwnSetting> settingsIn(JsonNode value, List<String> path) {
    if (value.isObject()) {
      return value
          .propertyStream()
          .flatMap(
              field ->
                  settingsIn(
                      field.getValue(),
                      Stream.concat(path.stream(), Stream.of(field.getKey())).toList()));
    }
    JsonNode reset = NullNode.getInstance();
    for (int i = path.size() - 1; i >= 0; i--) {
      reset = JsonNodeFactory.instance.objectNode().set(path.get(i), reset);
    }
    return Stream.of(
        new OwnSetting(
            String.join(", ", path),
            value.isNull() || (value.isArray() && value.isEmpty())
                ? "none"
                : value.isArray()
                    ? Words.list(value.valueStream().map(JsonNode::asText).toList())
                    : value.asText(),
            reset.toString()));
  }
}
