package io.m2ad.edge.input.historian;

import io.m2ad.edge.input.Reading;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads span after span from an input's place up to the present, and then begins again at the start
 * of its look-back.
 */
final class Sweep {
  /** With less than this left beyond the look-back, it is not worth a progress bar. */
  private static final long BACKLOG = Duration.ofHours(1).toMillis();

  private static final int MOST_FAULTS_KEPT = 1000;

  private final HistorianSettings settings;
  private final Schedule schedule;
  private final Fetcher fetcher;
  private final Window window;
  private final Seen seen;
  private final long start;

  /** A row that cannot be used comes again with each look-back, and is reported once. */
  private final Set<String> reported = new HashSet<>();

  private Place place;
  private long at;
  private long completeUntil = Long.MIN_VALUE;
  private boolean crowded;

  /** Where the backlog began that it is reading; {@link Place#NONE} if it is in none. */
  private long backlogFrom;

  Sweep(HistorianSettings settings, Fetcher fetcher, Map<String, byte[]> saved, long now) {
    this.settings = settings;
    this.schedule = settings.schedule;
    this.fetcher = fetcher;
    this.window = new Window(schedule.window());
    this.seen = new Seen(saved);
    this.start = schedule.start(now);
    this.place = Place.of(saved, schedule, now);
    this.at = place.settled();
    this.backlogFrom = Place.NONE;
  }

  Map<String, byte[]> positions() {
    Map<String, byte[]> parts = new HashMap<>();
    place.saveTo(parts);
    seen.saveTo(parts);
    return parts;
  }

  /** Reads one span. If that fails, its place stays as it was. */
  Batch next(long clock) throws IOException, InterruptedException {
    long now = Span.whole(clock);
    place = place.startingAt(start).notAfter(now);
    if (place.hasEarlier()) {
      return readEarlier();
    }
    long from = at > now ? place.settled() : Math.max(at, place.settled());
    if (from >= now) {
      completeUntil = now;
      return batch(List.of(), Set.of(), false, null);
    }
    Fetched fetched = fetch(new Span(from, now));
    long to = fetched.span.to();
    List<Reading> fresh = seen.newAmong(fetched.answer.readings);
    place = place.having(fresh).readTo(to, fetched.answer.newest, schedule.lookBack());
    long known = seen.remember(fresh, place.settled());
    crowded = known > place.settled() || (crowded && now - known < schedule.lookBack().toMillis());
    place = place.settledAt(known);
    boolean more = to < now;
    boolean behind = from < now - schedule.lookBack().toMillis() - BACKLOG;
    // The empty days after a historian's last row are read each time, and are no backlog.
    if (backlogFrom == Place.NONE && behind && (to > completeUntil || !fresh.isEmpty())) {
      backlogFrom = completeUntil == Long.MIN_VALUE ? startOfBacklog(from, now) : from;
    }
    backlogFrom = more ? backlogFrom : Place.NONE;
    completeUntil = more ? Math.max(completeUntil, to) : to;
    at = more ? to : place.settled();
    return backlogFrom == Place.NONE
        ? batch(fresh, fetched.answer.faults, more, null)
        : batch(
            stored(fresh),
            fetched.answer.faults,
            true,
            new Progress(new Span(backlogFrom, now), to));
  }

  /**
   * A backfill that was stopped goes on with the share that it had. A mere outage starts at none.
   */
  private long startOfBacklog(long from, long now) {
    return 100 * (now - from) > now - place.origin() ? Math.min(from, place.origin()) : from;
  }

  private Batch readEarlier() throws IOException, InterruptedException {
    Span whole = new Span(place.origin(), place.earlier().to());
    Fetched fetched = fetch(place.earlier());
    List<Reading> readings = new Seen(Map.of()).newAmong(fetched.answer.readings);
    place = place.having(readings).earlierReadTo(fetched.span.to());
    return batch(
        stored(readings), fetched.answer.faults, true, new Progress(whole, fetched.span.to()));
  }

  private record Fetched(Span span, Answer answer) {}

  /** As much of a stretch as fits into one answer. */
  private Fetched fetch(Span left) throws IOException, InterruptedException {
    while (true) {
      // A source that takes no span sends all each time, so it is split only if it must be.
      boolean split = settings.takesSpan || window.wasTooLong();
      Span span =
          split ? new Span(left.from(), Math.min(left.to(), left.from() + window.length())) : left;
      try {
        Answer answer = fetcher.fetch(span);
        window.fit(span, answer.fullness());
        return new Fetched(span, answer);
      } catch (TooMuchException e) {
        boolean shorter = window.shorten(span);
        if (e.slow) {
          throw e;
        }
        if (!shorter) {
          throw new IOException(e.getMessage() + ", even for " + span, e);
        }
      }
    }
  }

  private static List<Reading> stored(List<Reading> readings) {
    return readings.stream().map(Reading::asStored).toList();
  }

  private Batch batch(
      List<Reading> readings, Set<String> faults, boolean more, @Nullable Progress progress) {
    if (reported.size() > MOST_FAULTS_KEPT) {
      reported.clear();
    }
    return new Batch(
        readings,
        faults.stream().filter(reported::add).map(cause -> "rows are left out: " + cause).toList(),
        List.of(),
        positions(),
        more,
        completeUntil,
        progress,
        null,
        progress != null ? progress.inWords() : warning(more));
  }

  private @Nullable String warning(boolean more) {
    if (place.newest() == Place.NONE && !more) {
      return "it has had no good reading since %s; check the query and the signals' names with --check"
          .formatted(Instant.ofEpochMilli(place.origin()));
    }
    return crowded
        ? "its \"lookBack\" holds over %d readings, so it looks back less far; shorten it, or divide the input"
            .formatted(Seen.MOST)
        : null;
  }
}
