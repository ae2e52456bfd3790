package io.m2ad.control.workflow.notifications;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.alert.Snoozes;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Slice;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Says where notifications go, and shows how they fared. */
@Singleton
public final class Notifications {
  private final Database db;
  private final Changes changes;
  private final Receivers receivers;
  private final Notices notices;
  private final Deliveries deliveries;
  private final Sender sender;
  private final Addresses addresses;
  private final Clock clock;

  /** What defining a receiver did. Its view has a secret if one was made for it. */
  public record Defined(ReceiverView view, boolean made) {}

  /** How a test message fared. */
  @Schema(name = "TestResult")
  public record Tested(
      boolean delivered,
      @Schema(description = "A Teams workflow took it, and does not say whether it was posted")
          boolean accepted,
      @Nullable String error) {}

  /** The messages of all receivers by state, and when the oldest that waits was made. */
  public record Backlog(Map<String, Long> messages, Optional<Instant> oldest) {}

  Notifications(
      Database db,
      Changes changes,
      Receivers receivers,
      Notices notices,
      Deliveries deliveries,
      Sender sender,
      Addresses addresses,
      Clock clock) {
    this.db = db;
    this.changes = changes;
    this.receivers = receivers;
    this.notices = notices;
    this.deliveries = deliveries;
    this.sender = sender;
    this.addresses = addresses;
    this.clock = clock;
  }

  public List<ReceiverView> all() {
    return db.read(() -> receivers.all().stream().map(stored -> viewOf(stored, null)).toList());
  }

  public ReceiverView get(String name) {
    return db.read(() -> viewOf(find(name), null));
  }

  public Defined define(String name, ObjectNode given, Revision.Expected expected) {
    return edit(
        () -> {
          Optional<Receiver> before = receivers.find(name).map(Receivers.Stored::receiver);
          expected.check(before.map(Revision::of).orElse(null));
          Receiver receiver = Receiver.from(Fields.of(given), before);
          sender
              .obstacle(receiver)
              .ifPresent(
                  reason -> {
                    throw ApiException.conflict("no-mail-server", "type", reason);
                  });
          receivers.put(name, receiver);
          db.wake(Snoozes.WORKER);
          changes.record(
              Edit.of(
                  "receivers/" + name,
                  before.map(old -> old.forAudit(old)).orElse(null),
                  receiver.forAudit(before.orElse(receiver))));
          boolean madeSecret = !given.has("secret") && before.map(Receiver::secret).isEmpty();
          return new Defined(
              viewOf(find(name), madeSecret ? receiver.secret() : null), before.isEmpty());
        });
  }

  /** With what waits for it. */
  public void remove(String name) {
    edit(
        () -> {
          receivers.remove(find(name).key());
          return name;
        });
  }

  /** Sends a test message now, and says how that went. */
  public Tested test(String name) {
    Receivers.Stored stored = find(name);
    Attempt attempt = sender.send(stored.receiver(), Message.test(clock.instant()), List.of());
    return edit(
        () -> {
          receivers.note(stored.key(), attempt, stored.retryAt(), clock.instant());
          return new Tested(
              attempt.equals(Attempt.DELIVERED), attempt.equals(Attempt.ACCEPTED), attempt.error());
        });
  }

  /** Tries at once what waits, and again what was given up. It enables a disabled receiver. */
  public ReceiverView retry(String name) {
    return edit(
        () -> {
          long key = find(name).key();
          deliveries.revive(key, clock.instant());
          receivers.retryNow(key);
          return get(name);
        });
  }

  /** A null {@code state} takes all. */
  public List<DeliveryView> deliveriesTo(String name, @Nullable String state, Slice slice) {
    return deliveries
        .list(
            Deliveries.inState(slice.by("id").equal("receiver_id", find(name).key()), state),
            slice.most())
        .stream()
        .map(
            delivery ->
                new DeliveryView(
                    delivery.id(),
                    delivery.message().id(),
                    new Wording(delivery.message(), addresses).title(),
                    delivery.message().firing() + delivery.message().resolved(),
                    delivery.state(),
                    delivery.attempts(),
                    delivery.error(),
                    delivery.createdAt(),
                    delivery.triedAt()))
        .toList();
  }

  /** Those who have a receiver of their own. */
  public List<String> assignees() {
    return receivers.all().stream()
        .flatMap(stored -> Stream.ofNullable(stored.receiver().audience().assignee()))
        .toList();
  }

  public int failingReceivers() {
    return receivers.failing();
  }

  public Backlog backlog() {
    return new Backlog(deliveries.counts(), deliveries.oldestWaiting());
  }

  /** Those that wait are kept, unless their receiver is disabled. */
  public void forgetBefore(Instant time) {
    deliveries.removeBefore(time);
    notices.forgetOfDisabledBefore(time);
  }

  private <T> T edit(Supplier<T> change) {
    return db.write(
        () -> {
          db.takeTurn();
          db.wake(Receivers.WORKER);
          return change.get();
        });
  }

  private Receivers.Stored find(String name) {
    return receivers
        .find(name)
        .orElseThrow(
            () -> ApiException.notFound("there is no receiver " + BadInputException.quote(name)));
  }

  private ReceiverView viewOf(Receivers.Stored stored, @Nullable String secret) {
    Receiver receiver = stored.receiver();
    return new ReceiverView(
        stored.name(),
        Fields.spelling(receiver.type()),
        receiver.url(),
        receiver.to().isEmpty() ? null : receiver.to(),
        secret,
        receiver.routes(),
        receiver.audience().topics().stream().map(Fields::spelling).toList(),
        receiver.audience().assignee(),
        receiver.audience().escalateAfter(),
        stored.disabledAt() != null ? "disabled" : stored.error() == null ? "ok" : "failing",
        stored.error(),
        stored.retryAt().equals(Instant.EPOCH)
            ? null
            : stored.retryAt().truncatedTo(ChronoUnit.SECONDS),
        stored.deliveredAt(),
        stored.acceptedAt(),
        notices.groups(stored.key()).stream().mapToInt(Bundling.Group::notices).sum()
            + deliveries.waitingNotices(stored.key()),
        deliveries.failed(stored.key()),
        Revision.of(receiver));
  }
}
