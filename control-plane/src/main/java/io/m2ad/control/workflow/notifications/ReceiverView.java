package io.m2ad.control.workflow.notifications;

import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.core.io.Words;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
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
    @Schema(description = "alerts, assignments, proposals, reports; empty for the usual ones")
        List<String> topics,
    @Nullable String assignee,
    @Nullable Duration escalateAfter,
    @Schema(enumeration = {"ok", "failing", "disabled"}) String state,
    @Schema(description = "Why the last attempt failed") @Nullable String error,
    @Nullable Instant retryAt,
    @Nullable Instant lastDelivery,
    @Schema(description = "When it last took a message without saying that it was delivered")
        @Nullable Instant lastAccepted,
    @Schema(description = "Changes of alerts that it has yet to be told") int waiting,
    @Schema(description = "Messages that were given up") int failed,
    String revision) {

  /** The fields that a PUT passes over, so that what GET gave can be sent back. */
  public static final List<String> READ_ONLY =
      List.of(
          "name",
          "state",
          "error",
          "retryAt",
          "lastDelivery",
          "lastAccepted",
          "waiting",
          "failed",
          Revision.FIELD);

  public static final List<String> USUAL_TOPICS = List.of("alerts", "assignments", "proposals");

  /** Without the path, which may be a secret. */
  public String target() {
    return url == null
        ? String.join(", ", Objects.requireNonNullElse(to, List.<String>of()))
        : URI.create(url).getAuthority();
  }

  /** Those that it has asked for, or else the usual ones. */
  public List<String> topicsInForce() {
    return topics.isEmpty()
            && assignee == null
            && escalateAfter == null
            && !type.equals("alertmanager")
        ? USUAL_TOPICS
        : topics;
  }

  /** What it is told of, in words. */
  public String told() {
    List<String> all = new ArrayList<>(topicsInForce());
    if (assignee != null) {
      all.remove("assignments");
      all.add("what is assigned to " + assignee);
    }
    if (escalateAfter != null) {
      all.add("what nobody has acknowledged after " + Words.length(escalateAfter));
    }
    return all.isEmpty() ? "alerts" : String.join(", ", all);
  }
}
