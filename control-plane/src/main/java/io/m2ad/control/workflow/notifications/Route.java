package io.m2ad.control.workflow.notifications;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.m2ad.control.alert.AlertFilter;
import io.m2ad.control.alert.Priority;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import java.util.List;
import java.util.regex.Pattern;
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
        @Nullable Priority leastPriority) {

  static Route from(Fields fields) {
    fields.only("sites", "assets", "kinds", "leastPriority");
    return new Route(
        fields.list("sites", name -> pattern("site", name)),
        fields.list("assets", name -> pattern("asset", name)),
        fields.list("kinds", Route::kind),
        fields.choice("leastPriority", Priority.class).orElse(null));
  }

  boolean takes(AppraisedAlert appraised) {
    Alert alert = appraised.alert();
    // An outage concerns every site.
    return (OutageAlerts.isOne(alert) || covers(alert.assetId()))
        && matches(kinds, alert.kind())
        && (leastPriority == null
            || appraised.appraisal().highestPriority().isAtLeast(leastPriority));
  }

  boolean covers(AssetId asset) {
    return covers(asset.site()) && matches(assets, asset.asset());
  }

  boolean covers(String site) {
    return matches(sites, site);
  }

  public String inWords() {
    return "%s alerts of %s at %s%s"
        .formatted(
            kinds.isEmpty() ? "all" : String.join(" and ", kinds),
            assets.isEmpty() ? "any asset" : String.join(", ", assets),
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
