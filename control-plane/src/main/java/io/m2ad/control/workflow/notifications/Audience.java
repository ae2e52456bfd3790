package io.m2ad.control.workflow.notifications;

import io.m2ad.control.platform.store.Columns;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.settings.Fields;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a receiver is told of, within its routes.
 *
 * @param topics empty for the usual ones
 * @param assignee the person or team whose alerts it is told of when they are assigned; null for
 *     all
 * @param escalateAfter it is told of an alert that nobody has acknowledged for this long; null for
 *     never
 */
record Audience(List<Topic> topics, @Nullable String assignee, @Nullable Duration escalateAfter) {
  static final Audience USUAL = new Audience(List.of(), null, null);

  private static final Duration LONGEST_WAIT = Duration.ofDays(90);
  private static final int LONGEST_NAME = 100;

  enum Topic {
    ALERTS,
    ASSIGNMENTS,
    PROPOSALS,
    REPORTS,
    ACTIVITY
  }

  static Audience from(Fields fields, Receiver.Type type) {
    Audience audience =
        new Audience(
            fields.list("topics", Audience::topic).stream().distinct().sorted().toList(),
            fields.parsed("assignee", Audience::name).orElse(null),
            fields.parsed("escalateAfter", Audience::waitOf).orElse(null));
    if (type == Receiver.Type.ALERTMANAGER && !audience.equals(USUAL)) {
      throw fields.error(
          audience.escalateAfter != null
              ? "escalateAfter"
              : audience.assignee != null ? "assignee" : "topics",
          "an Alertmanager is told of alerts alone; choose another type of receiver");
    }
    return audience;
  }

  /** A receiver that is there for one person, or for escalations, gets no more unless it asks. */
  boolean wants(Topic topic) {
    if (topic == Topic.ASSIGNMENTS && assignee != null) {
      return true;
    }
    return topics.isEmpty()
        ? equals(USUAL) && topic != Topic.REPORTS && topic != Topic.ACTIVITY
        : topics.contains(topic);
  }

  boolean isFor(@Nullable String person) {
    return assignee != null && assignee.equalsIgnoreCase(person);
  }

  private static Topic topic(String text) {
    List<String> known = Stream.of(Topic.values()).map(Fields::spelling).toList();
    if (!known.contains(text)) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not one of " + String.join(", ", known));
    }
    return Columns.constant(text, Topic.class);
  }

  private static String name(String text) {
    if (text.isBlank() || text.length() > LONGEST_NAME) {
      throw new BadInputException("a name has 1 to %d characters".formatted(LONGEST_NAME));
    }
    return text.strip();
  }

  private static Duration waitOf(String text) {
    Duration wait = Durations.parse(text);
    if (wait.toSeconds() < 1 || wait.compareTo(LONGEST_WAIT) > 0) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not a time from 1s to 90d, such as 30m");
    }
    return wait;
  }
}
