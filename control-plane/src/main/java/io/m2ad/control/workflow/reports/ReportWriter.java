package io.m2ad.control.workflow.reports;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertPeriods;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Handling;
import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.alert.RaisedOrders;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.ScoreLists;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.workflow.notifications.AlertWords;
import io.m2ad.control.workflow.overview.AssetSummary;
import io.m2ad.control.workflow.overview.Fleet;
import io.m2ad.control.workflow.overview.State;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import jakarta.inject.Singleton;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds what a site's report has to say. */
@Singleton
final class ReportWriter {
  /** An alert got worse if its highest score is this many times what it was before. */
  private static final double WORSE = 1.25;

  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMMM yyyy", Locale.ENGLISH);

  private final Assets assets;
  private final Fleet fleet;
  private final AlertLists alertLists;
  private final AlertPeriods periods;
  private final RaisedOrders raisedOrders;
  private final ScoreLists scoreLists;
  private final WatchLists watchLists;
  private final AlertWords words;

  ReportWriter(
      Assets assets,
      Fleet fleet,
      AlertLists alertLists,
      AlertPeriods periods,
      RaisedOrders raisedOrders,
      ScoreLists scoreLists,
      WatchLists watchLists,
      AlertWords words) {
    this.assets = assets;
    this.fleet = fleet;
    this.alertLists = alertLists;
    this.periods = periods;
    this.raisedOrders = raisedOrders;
    this.scoreLists = scoreLists;
    this.watchLists = watchLists;
    this.words = words;
  }

  /** Within a transaction. */
  Report of(String site, TimeRange span, ZoneId zone) {
    List<Asset> all =
        assets.ofSite(site).stream().filter(asset -> asset.retiredAt() == null).toList();
    Map<Long, List<AlertView>> firing =
        all.stream().collect(Collectors.toMap(Asset::key, alertLists::firing));
    List<AlertView> open = firing.values().stream().flatMap(List::stream).toList();
    Report.Section raised = Report.Section.of("New", raised(site, all, span));
    Report.Section worse = Report.Section.of("Got worse", worse(site, span));
    Report.Section closed = Report.Section.of("Closed", closed(site, span));
    Report.Section notWatched =
        Report.Section.of(
            "Not being watched",
            fleet
                .summarize(
                    fleet.of(List.of(site)),
                    (asset, glance, summary) ->
                        blindSpots(
                            asset, summary, firing.getOrDefault(asset.key(), List.of()), span))
                .stream()
                .flatMap(List::stream)
                .toList());
    return new Report(
        site,
        span.from(),
        span.to(),
        "%s, week to %s: %d new, %d worse, %d closed, %d not watched"
            .formatted(
                site,
                DAY.format(span.to().atZone(zone)),
                raised.count(),
                worse.count(),
                closed.count(),
                notWatched.count()),
        all.size(),
        open.size(),
        (int) open.stream().filter(ReportWriter::waitsForAPerson).count(),
        raised,
        worse,
        closed,
        notWatched);
  }

  private List<Report.Item> raised(String site, List<Asset> all, TimeRange span) {
    List<Report.Item> items = new ArrayList<>();
    periods.raised(site, span).stream()
        .sorted(
            Comparator.comparing((AlertView view) -> view.alert().end() != null)
                .thenComparing(view -> view.appraisal().priority(), Comparator.reverseOrder()))
        .forEach(view -> items.add(itemOf(view, stateOf(view))));
    for (Asset asset : all) {
      // The others have an alert.
      watchLists.open(asset).stream()
          .filter(entry -> entry.forgiven() && span.contains(entry.since()))
          .forEach(
              entry ->
                  items.add(
                      itemOf(
                          asset,
                          "%s is on the watch list as a %s, %s %s expected"
                              .formatted(
                                  entry.signal(),
                                  entry.course(),
                                  Words.number(Math.abs(entry.size())),
                                  entry.size() < 0 ? "below" : "above"))));
    }
    return items;
  }

  private List<Report.Item> worse(String site, TimeRange span) {
    List<Report.Item> items = new ArrayList<>();
    for (AlertView view : periods.lasting(site, span)) {
      Asset asset = assets.get(view.alert().assetId());
      double before =
          scoreLists
              .highestLevel(asset, new TimeRange(view.alert().start(), span.from()))
              .orElse(0.0);
      double since = scoreLists.highestLevel(asset, span).orElse(0.0);
      if (before > 0 && since >= WORSE * before) {
        items.add(
            itemOf(
                view,
                String.format(
                    Locale.ROOT,
                    "from %.1f to %.1f times the threshold; %s",
                    before,
                    since,
                    stateOf(view))));
      }
    }
    return items;
  }

  private List<Report.Item> closed(String site, TimeRange span) {
    return Stream.concat(
            periods.withOrderClosed(site, span).stream(), periods.resolved(site, span).stream())
        .distinct()
        .map(view -> itemOf(view, stateOf(view)))
        .toList();
  }

  /** The asset as a whole if it is not being judged, and else its troubles with data. */
  private List<Report.Item> blindSpots(
      Asset asset, AssetSummary summary, List<AlertView> firing, TimeRange span) {
    boolean monitored = summary.state().equals(Fields.spelling(State.MONITORING));
    if (!monitored || scoreLists.highestLevel(asset, span).isEmpty()) {
      String cause =
          monitored ? "no row of this week was judged" : summary.state().replace('-', ' ');
      return List.of(
          itemOf(asset, summary.reason() == null ? cause : cause + "; " + summary.reason()));
    }
    return firing.stream()
        .flatMap(
            view ->
                Stream.ofNullable(view.alert().problem())
                    .map(
                        problem ->
                            new Report.Item(
                                asset.id().asset(),
                                view.alert().id(),
                                problem.detail(),
                                Addresses.pathOf(view.alert()))))
        .toList();
  }

  private static boolean waitsForAPerson(AlertView view) {
    return view.alert().end() == null
        && view.acknowledgedBy() == null
        && view.feedback() == null
        && view.handling().snooze() == null;
  }

  private String stateOf(AlertView view) {
    Alert alert = view.alert();
    Handling handling = view.handling();
    List<String> parts = new ArrayList<>();
    parts.add(
        alert.end() == null
            ? "firing"
            : alert.reason() == null
                ? "resolved"
                : "resolved: " + alert.reason().replace('-', ' '));
    parts.add(view.appraisal().priority() + " priority");
    if (waitsForAPerson(view)) {
      parts.add("not acknowledged");
    }
    Optional.ofNullable(handling.snooze()).ifPresent(any -> parts.add("snoozed"));
    Optional.ofNullable(handling.assignedTo()).ifPresent(name -> parts.add("assigned to " + name));
    Optional.ofNullable(view.feedback())
        .ifPresent(verdict -> parts.add("a " + verdict.replace('-', ' ')));
    if (handling.workOrder() != null) {
      RaisedOrder order =
          raisedOrders.of(alertLists.get(assets.get(alert.assetId()), alert.id())).orElseThrow();
      parts.add("work order %s is %s".formatted(order.number(), order.state()));
      if (alert.problem() != null) {
        // It takes no feedback, so what was found is only with its order.
        Stream.ofNullable(order.closing())
            .flatMap(closing -> Stream.of(closing.cause(), closing.action()))
            .filter(Objects::nonNull)
            .forEach(parts::add);
      }
    }
    Stream.of(view.notes().cause(), view.notes().action())
        .filter(Objects::nonNull)
        .forEach(parts::add);
    return String.join("; ", parts);
  }

  private Report.Item itemOf(AlertView view, String more) {
    Alert alert = view.alert();
    return new Report.Item(
        alert.asset(),
        alert.id(),
        "%s (%s)".formatted(words.brief(view), more),
        Addresses.pathOf(alert));
  }

  private static Report.Item itemOf(Asset asset, String text) {
    return new Report.Item(asset.id().asset(), null, text, Addresses.pathOf(asset.id()));
  }
}
