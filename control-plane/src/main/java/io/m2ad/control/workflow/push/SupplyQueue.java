package io.m2ad.control.workflow.push;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides when each asset's model is sent. Only a few are ahead of the job at any time, since more
 * would wait at the broker before the rows, seem lost, and be sent again.
 */
final class SupplyQueue {
  static final long MOST_UNCONFIRMED_BYTES = 16 << 20;

  /** The keys of the assets, in the order in which the job has asked. */
  private final Set<Long> waiting = new LinkedHashSet<>();

  private final Map<Long, Unconfirmed> unconfirmed = new HashMap<>();

  /** One putting to use of a model. */
  record Push(long incarnation, long sequence) {}

  private record Unconfirmed(Push push, int bytes, Instant since, Duration patience) {}

  synchronized void add(long asset) {
    waiting.add(asset);
  }

  /** Says whether that makes room for another. */
  synchronized boolean confirm(long asset) {
    waiting.remove(asset);
    return unconfirmed.remove(asset) != null && !waiting.isEmpty();
  }

  synchronized boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Takes out the next asset, if there is room for its model. */
  synchronized Optional<Long> next(Instant now) {
    unconfirmed
        .values()
        .removeIf(sent -> Duration.between(sent.since, now).abs().compareTo(sent.patience) > 0);
    if (unconfirmed.values().stream().mapToLong(Unconfirmed::bytes).sum()
        >= MOST_UNCONFIRMED_BYTES) {
      return Optional.empty();
    }
    Optional<Long> first = waiting.stream().findFirst();
    first.ifPresent(waiting::remove);
    return first;
  }

  synchronized boolean isUnderWay(long asset, Push push) {
    Unconfirmed sent = unconfirmed.get(asset);
    return sent != null && sent.push.equals(push);
  }

  /** It counts as lost if it is not confirmed within {@code patience}. */
  synchronized void noteSent(long asset, Push push, int bytes, Instant now, Duration patience) {
    unconfirmed.put(asset, new Unconfirmed(push, bytes, now, patience));
  }
}
