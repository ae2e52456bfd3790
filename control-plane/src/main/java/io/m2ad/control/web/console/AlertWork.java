package io.m2ad.control.web.console;

import io.m2ad.control.alert.Assignments;
import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.workflow.notifications.Notifications;
import io.m2ad.control.workflow.raising.OrderRaising;
import io.m2ad.control.workflow.raising.OrderWebhooks;
import io.m2ad.protocol.Alert;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an alert's page shows of the work on it. Templates know it as {@code inject:work}. */
@Named("work")
@Singleton
public final class AlertWork {
  private final Assignments assignments;
  private final Notifications notifications;
  private final Visit visit;
  private final OrderRaising raising;
  private final OrderWebhooks webhooks;

  AlertWork(
      Assignments assignments,
      Notifications notifications,
      Visit visit,
      OrderRaising raising,
      OrderWebhooks webhooks) {
    this.assignments = assignments;
    this.notifications = notifications;
    this.visit = visit;
    this.raising = raising;
    this.webhooks = webhooks;
  }

  /** The names that are offered for an assignment. */
  public List<String> people(Alert alert) {
    return Stream.of(
            List.of(visit.caller().name()),
            assignments.namesAt(alert.site()),
            notifications.assignees())
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  public @Nullable RaisedOrder order(Alert alert) {
    return raising.find(alert.assetId(), alert.id()).orElse(null);
  }

  public boolean canRaise(Alert alert) {
    return webhooks.find(alert.site()).isPresent();
  }
}
