package io.m2ad.control.workflow.reports;

import io.m2ad.control.workflow.notifications.Bulletin;
import io.m2ad.core.io.Words;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A site's week. */
@Schema(name = "WeeklyReport")
public record Report(
    String site,
    Instant from,
    @Schema(description = "Not included") Instant to,
    String title,
    int assets,
    @Schema(description = "The alerts that were firing when it was made") int firing,
    @Schema(description = "Of those, the ones that nobody had acknowledged, snoozed or judged")
        int unattended,
    @Schema(description = "Alerts that fired, and sensors that came on a watch list")
        Section raised,
    @Schema(description = "Older alerts whose score rose by a quarter or more") Section worse,
    @Schema(description = "Alerts that resolved, and those whose work order was closed")
        Section closed,
    @Schema(description = "Assets and sensors that were not being judged when it was made")
        Section notWatched) {
  private static final int MOST_LISTED = 200;

  /** Of each section, so that all four fit in a chat's message. */
  private static final int MOST_IN_A_MESSAGE = 8;

  @Schema(name = "ReportSection")
  public record Section(
      String heading, int count, @Schema(description = "The first 200") List<Item> items) {
    static Section of(String heading, List<Item> all) {
      return new Section(heading, all.size(), all.stream().limit(MOST_LISTED).toList());
    }
  }

  @Schema(name = "ReportItem")
  public record Item(
      String asset,
      @Schema(description = "Its id, if this is about one") @Nullable String alert,
      String text,
      @Schema(description = "Of its page in the console") String path) {}

  public List<Section> sections() {
    return List.of(raised, worse, closed, notWatched);
  }

  public String overview() {
    return "The site has %s. Alerts that are firing: %d. Of those, waiting for a person: %d."
        .formatted(Words.counted(assets, "asset"), firing, unattended);
  }

  Bulletin bulletin(long id) {
    List<Bulletin.Line> lines = new ArrayList<>(List.of(new Bulletin.Line(overview(), null)));
    for (Section section : sections()) {
      lines.add(Bulletin.Line.BREAK);
      lines.add(
          new Bulletin.Line(
              "%s: %s".formatted(section.heading, section.count == 0 ? "nothing" : section.count),
              null));
      section.items.stream()
          .limit(MOST_IN_A_MESSAGE)
          .forEach(
              item ->
                  lines.add(
                      new Bulletin.Line("- %s: %s".formatted(item.asset, item.text), item.path)));
      if (section.count > MOST_IN_A_MESSAGE) {
        lines.add(
            new Bulletin.Line("- and %d more".formatted(section.count - MOST_IN_A_MESSAGE), null));
      }
    }
    return new Bulletin(
        "report",
        site,
        title,
        lines,
        "/sites/%s/reports?id=%d".formatted(site, id),
        Map.of("report", this));
  }
}
