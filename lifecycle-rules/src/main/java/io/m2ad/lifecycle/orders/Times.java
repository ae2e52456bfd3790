package io.m2ad.lifecycle.orders;

import io.m2ad.core.series.TimeRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A set of times, as spans that are in order and do not touch. */
public final class Times {
  private final List<TimeRange> spans;

  private Times(List<TimeRange> spans) {
    this.spans = List.copyOf(spans);
  }

  /** The spans may overlap, and come in any order. */
  public static Times of(List<TimeRange> any) {
    List<TimeRange> joined = new ArrayList<>();
    for (TimeRange span : any.stream().sorted(Comparator.comparing(TimeRange::from)).toList()) {
      int last = joined.size() - 1;
      if (last < 0 || span.from().isAfter(joined.get(last).to())) {
        joined.add(span);
      } else if (span.to().isAfter(joined.get(last).to())) {
        joined.set(last, new TimeRange(joined.get(last).from(), span.to()));
      }
    }
    return new Times(joined);
  }

  /** What is in both. */
  public Times and(Times other) {
    List<TimeRange> both = new ArrayList<>();
    for (int i = 0, k = 0; i < spans.size() && k < other.spans.size(); ) {
      TimeRange ours = spans.get(i);
      TimeRange theirs = other.spans.get(k);
      boolean oursEndsFirst = ours.to().isBefore(theirs.to());
      if (ours.overlaps(theirs)) {
        both.add(
            new TimeRange(
                Collections.max(List.of(ours.from(), theirs.from())),
                oursEndsFirst ? ours.to() : theirs.to()));
      }
      if (oursEndsFirst) {
        i++;
      } else {
        k++;
      }
    }
    return new Times(both);
  }

  public long seconds() {
    return spans.stream()
        .mapToLong(span -> span.to().getEpochSecond() - span.from().getEpochSecond())
        .sum();
  }
}
