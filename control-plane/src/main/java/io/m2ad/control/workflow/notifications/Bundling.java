package io.m2ad.control.workflow.notifications;

import java.time.Duration;
import java.time.Instant;

/** Decides whether waiting notices are sent one by one, as a summary, or not yet. */
final class Bundling {
  static final Duration SPAN = Duration.ofMinutes(10);

  /** A burst that never ends is waited for so many times the gathering time. */
  private static final int LONGEST_GATHERING = 5;

  private static final Duration LONGEST_APPRAISAL = Duration.ofSeconds(30);

  private Bundling() {}

  enum Decision {
    WAIT,
    EACH,
    SUMMARY
  }

  /**
   * What waits for one receiver, of one site and sort.
   *
   * @param unappraised whether an alert's priority, or that its siblings share it, is yet to be
   *     found
   */
  record Group(
      String site,
      Category sort,
      int notices,
      Instant oldest,
      Instant newest,
      boolean unappraised) {}

  /** What it was sent of those within {@link #SPAN}. The times are far past if it was nothing. */
  record Recent(int notices, Instant lastMessage, Instant lastSummary) {}

  static Decision of(Group group, Recent recent, Duration gather, Instant now) {
    if (now.isBefore(group.newest.plus(gather))
        && now.isBefore(group.oldest.plus(gather.multipliedBy(LONGEST_GATHERING)))) {
      return Decision.WAIT;
    }
    if (group.unappraised && now.isBefore(group.oldest.plus(LONGEST_APPRAISAL))) {
      return Decision.WAIT;
    }
    boolean burst = group.notices > group.sort.burst;
    if (!burst && group.notices + recent.notices <= group.sort.budget) {
      return Decision.EACH;
    }
    return now.isBefore((burst ? recent.lastSummary : recent.lastMessage).plus(group.sort.pause))
        ? Decision.WAIT
        : Decision.SUMMARY;
  }
}
