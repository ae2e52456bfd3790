package io.m2ad.control.web.settings;

import io.m2ad.control.workflow.notifications.ReceiverView;
import io.m2ad.control.workflow.notifications.Route;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the form of a receiver starts with. {@code name} is null for a new one. */
public record ReceiverForm(
    @Nullable String name,
    String revision,
    String type,
    String url,
    List<String> to,
    List<Topic> topics,
    boolean usualTopics,
    String assignee,
    @Nullable Duration escalateAfter,
    List<Route> routes) {
  static final ReceiverForm NEW =
      new ReceiverForm(
          null,
          "",
          "email",
          "",
          List.of(),
          topicsOf(ReceiverView.USUAL_TOPICS),
          false,
          "",
          null,
          List.of());

  /** One thing that a receiver can be told of. */
  public record Topic(String name, String words, boolean chosen) {}

  static ReceiverForm of(ReceiverView receiver) {
    return new ReceiverForm(
        receiver.name(),
        receiver.revision(),
        receiver.type(),
        Objects.requireNonNullElse(receiver.url(), ""),
        Objects.requireNonNullElse(receiver.to(), List.of()),
        topicsOf(receiver.topicsInForce()),
        receiver.topics().isEmpty() && !receiver.topicsInForce().isEmpty(),
        Objects.requireNonNullElse(receiver.assignee(), ""),
        receiver.escalateAfter(),
        receiver.routes());
  }

  public Route newRoute() {
    return new Route(List.of(), List.of(), List.of(), null, List.of(), List.of(), List.of());
  }

  private static List<Topic> topicsOf(List<String> chosen) {
    return Stream.of(
            Map.entry("alerts", "Alerts that fire, resolve, or are no longer snoozed"),
            Map.entry("assignments", "Assignments"),
            Map.entry("proposals", "Models that wait for approval"),
            Map.entry("reports", "The weekly report of each site"),
            Map.entry("activity", "Acknowledgements, verdicts and comments"))
        .map(topic -> new Topic(topic.getKey(), topic.getValue(), chosen.contains(topic.getKey())))
        .toList();
  }
}
