package io.m2ad.control.workflow.notifications;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.m2ad.control.alert.AlertFilter;
import io.m2ad.control.alert.Priority;
import io.m2ad.control.asset.Profile;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Which alerts a receiver gets. An empty list takes all. In a name, {@code *} stands for any
 * characters.
 */
@Schema(
    name = "Route",
    description = "An empty list takes all; in a name, * stands for any characters")
public record Route(
    List<String> sites,
    List<String> assets,
    @Schema(description = "anomaly, data-quality") List<String> kinds,
    @Schema(
            description =
                "Only alerts that have reached it; the receiver is told again at each rise")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable Priority leastPriority,
    @Schema(description = "In any letter case, as are lines and labels") List<String> areas,
    List<String> lines,
    @Schema(description = "An asset must have one of them") List<String> labels) {

  /** One that an earlier release stored has none of the last three. */
  public Route {
    areas = Objects.requireNonNullElse(areas, List.of());
    lines = Objects.requireNonNullElse(lines, List.of());
    labels = Objects.requireNonNullElse(labels, List.of());
  }

  static Route from(Fields fields) {
    fields.only("sites", "assets", "kinds", "leastPriority", "areas", "lines", "labels");
    return new Route(
        fields.list("sites", name -> pattern("site", name)),
        fields.list("assets", name -> pattern("asset", name)),
        fields.list("kinds", Route::kind),
        fields.choice("leastPriority", Priority.class).orElse(null),
        fields.list("areas", String::strip),
        fields.list("lines", String::strip),
        fields.list("labels", String::strip));
  }

  boolean takes(AppraisedAlert appraised) {
    Alert alert = appraised.alert();
    // An outage concerns every site.
    return (OutageAlerts.isOne(alert) || covers(alert.assetId(), appraised.appraisal().machine()))
        && matches(kinds, alert.kind())
        && (leastPriority == null
            || appraised.appraisal().highestPriority().isAtLeast(leastPriority));
  }

  boolean covers(AssetId asset, Profile profile) {
    return covers(asset.site())
        && matches(assets, asset.asset())
        && hasAny(areas, Stream.ofNullable(profile.area()))
        && hasAny(lines, Stream.ofNullable(profile.line()))
        && hasAny(labels, profile.labels().stream());
  }

  private static boolean hasAny(List<String> asked, Stream<String> own) {
    return asked.isEmpty() || own.anyMatch(name -> asked.stream().anyMatch(name::equalsIgnoreCase));
  }

  boolean covers(String site) {
    return matches(sites, site);
  }

  public String inWords() {
    return "%s alerts of %s%s%s%s at %s%s"
        .formatted(
            kinds.isEmpty() ? "all" : String.join(" and ", kinds),
            assets.isEmpty() ? "any asset" : String.join(", ", assets),
            labels.isEmpty() ? "" : " labelled " + String.join(" or ", labels),
            lines.isEmpty() ? "" : " on " + String.join(" or ", lines),
            areas.isEmpty() ? "" : " in " + String.join(" or ", areas),
            sites.isEmpty() ? "any site" : String.join(", ", sites),
            leastPriority == null ? "" : ", from " + leastPriority + " priority");
  }

  private static boolean matches(List<String> patterns, String name) {
    return patterns.isEmpty()
        || patterns.stream()
            .anyMatch(pattern -> name.matches(Pattern.quote(pattern).replace("*", "\\E.*\\Q")));
  }

  private static String pattern(String what, String name) {
    if (AssetId.fault(what, name.replace('*', 'x')).isPresent()
        || name.chars().filter(letter -> letter == '*').count() > 2) {
      throw new BadInputException(
          "%s is no %s's name, with * for any characters at most twice"
              .formatted(BadInputException.quote(name), what));
    }
    return name;
  }

  private static String kind(String kind) {
    if (!AlertFilter.KINDS.contains(kind)) {
      throw new BadInputException(
          BadInputException.quote(kind) + " is not one of " + String.join(", ", AlertFilter.KINDS));
    }
    return kind;
  }
}
