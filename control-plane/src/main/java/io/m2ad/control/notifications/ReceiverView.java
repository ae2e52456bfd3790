package io.m2ad.control.notifications;

import io.m2ad.control.api.Precondition;
import io.m2ad.core.settings.Fields;
import java.net.URI;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** A receiver as the API shows it. */
@Schema(name = "Receiver")
public record ReceiverView(
    String name,
    @Schema(enumeration = {"webhook", "alertmanager", "email", "slack", "teams"}) String type,
    @Nullable String url,
    @Nullable List<String> to,
    @Schema(description = "Shown only in the answer that made it") @Nullable String secret,
    List<Route> routes,
    @Schema(enumeration = {"ok", "failing"}) String state,
    @Schema(description = "Why the last attempt failed") @Nullable String error,
    @Nullable Instant retryAt,
    @Nullable Instant lastDelivery,
    @Schema(description = "Changes of alerts that it has yet to be told") int waiting,
    @Schema(description = "Messages that were given up") int failed,
    String revision) {

  /** The fields that a PUT passes over, so that what GET gave can be sent back. */
  static final List<String> READ_ONLY =
      List.of(
          "name",
          "state",
          "error",
          "retryAt",
          "lastDelivery",
          "waiting",
          "failed",
          Precondition.FIELD);

  public static List<ReceiverView> all(Handle db) {
    return new ReceiverTable(db).all().stream().map(stored -> of(db, stored, null)).toList();
  }

  static ReceiverView of(Handle db, ReceiverTable.Stored stored, @Nullable String secret) {
    Receiver receiver = stored.receiver();
    DeliveryTable deliveries = new DeliveryTable(db);
    return new ReceiverView(
        stored.name(),
        Fields.spelling(receiver.type()),
        receiver.url(),
        receiver.to().isEmpty() ? null : receiver.to(),
        secret,
        receiver.routes(),
        stored.error() == null ? "ok" : "failing",
        stored.error(),
        stored.retryAt().equals(Instant.EPOCH)
            ? null
            : stored.retryAt().truncatedTo(ChronoUnit.SECONDS),
        stored.deliveredAt(),
        new NoticeTable(db).groups(stored.key()).stream().mapToInt(Bundling.Group::notices).sum()
            + deliveries.waitingNotices(stored.key()),
        deliveries.failed(stored.key()),
        Precondition.revisionOf(receiver));
  }

  /** Without the path, which may be a secret. */
  public String target() {
    return url == null
        ? String.join(", ", Objects.requireNonNullElse(to, List.<String>of()))
        : URI.create(url).getAuthority();
  }
}
