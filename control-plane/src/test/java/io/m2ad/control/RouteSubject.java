package io.m2ad.control;

import java.util.List;
import java.util.stream.Stream;

/** A section of the page of routes. The OpenAPI document's tags are too many to be sections. */
enum RouteSubject {
  SITES("Sites", "sites"),
  ASSETS("Assets", "assets", "move", "forget-name", "retirement"),
  MACHINE_TYPES("Machine types", "machine-types", "save-as-type", "siblings", "shared-changes"),
  SIGNALS("Signals", "signals", "unused-signals", "tag-list"),
  HISTORY("History and live rows", "history", "rows", "reading"),
  MODELS("Models and trainings", "models", "trainings", "modes", "backtests", "actions"),
  SCORES("Scores and health", "scores", "sensor-scores", "plots", "health"),
  ALERTS("Alerts", "alerts"),
  SHIFTS("Shifts and the watch list", "shifts", "watch-list", "level-changes"),
  WORK(
      "Maintenance and work orders",
      "maintenance",
      "work-orders",
      "work-order-closings",
      "work-order-webhook"),
  REPORTS("Weekly reports", "reports"),
  NOTIFICATIONS("Notifications and events", "receivers", "events"),
  AGENTS("Agents", "agents"),
  ARCHIVES("Site archives", "archive", "imports"),
  ACCESS("Access", "session", "tokens", "subscribers", "audit"),
  SYSTEM("Retention, backup and warnings", "retention", "backup", "warnings"),
  OTHER("Other routes");

  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes it so.
  private final List<String> tags;

  RouteSubject(String title, String... tags) {
    this.title = title;
    this.tags = List.of(tags);
  }

  static RouteSubject of(DescribedRoute route) {
    return Stream.of(values())
        .filter(subject -> subject.tags.contains(route.tag()))
        .findFirst()
        .orElse(OTHER);
  }
}
