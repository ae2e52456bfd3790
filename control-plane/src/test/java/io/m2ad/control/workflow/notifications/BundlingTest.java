package io.m2ad.control.workflow.notifications;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BundlingTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final Duration GATHER = Duration.ofSeconds(3);

  /**
   * The seconds at which messages go out, each with how many notices it covers, for one notice
   * every so many seconds.
   */
  private static SortedMap<Integer, Integer> play(Category sort, int notices, int every) {
    SortedMap<Integer, Integer> sent = new TreeMap<>();
    List<Instant> waiting = new ArrayList<>();
    for (int second = 0; second < notices * every + 600; second++) {
      Instant now = START.plusSeconds(second);
      if (second % every == 0 && second < notices * every) {
        waiting.add(now);
      }
      SortedMap<Integer, Integer> recent = sent.tailMap(second - (int) Bundling.SPAN.toSeconds());
      IntFunction<Instant> last =
          least ->
              recent.entrySet().stream()
                  .filter(message -> message.getValue() >= least)
                  .map(message -> START.plusSeconds(message.getKey()))
                  .reduce(Instant.EPOCH, (earlier, later) -> later);
      if (!waiting.isEmpty()
          && Bundling.of(
                  new Bundling.Group(
                      "site",
                      sort,
                      waiting.size(),
                      waiting.get(0),
                      waiting.get(waiting.size() - 1),
                      false),
                  new Bundling.Recent(
                      recent.values().stream().mapToInt(count -> count).sum(),
                      last.apply(1),
                      last.apply(2)),
                  GATHER,
                  now)
              != Bundling.Decision.WAIT) {
        sent.put(second, waiting.size());
        waiting.clear();
      }
    }
    assertThat(sent.values().stream().mapToInt(count -> count).sum())
        .as("none is lost")
        .isEqualTo(notices);
    return sent;
  }

  @Test
  void rareAlertsGoOutOneByOneAfterTheGathering() {
    assertThat(play(Category.ANOMALY, 3, 100)).isEqualTo(Map.of(3, 1, 103, 1, 203, 1));
  }

  @Test
  void aBurstThatGoesOnIsSummedUpEarlyAndThenRarely() {
    assertThat(play(Category.DATA_QUALITY, 500, 1).keySet()).containsExactly(15, 315, 615);
  }

  @Test
  void aTrickleOfAnHourIsNoFlood() {
    assertThat(play(Category.DATA_QUALITY, 120, 30)).hasSizeLessThanOrEqualTo(6 + 12);
  }

  @Test
  void thePauseAfterAFailureDoublesUpToALimitUnlessTheReceiverAsksForMore() {
    assertThat(
            Stream.of(0, 3, 1000)
                .map(failures -> Lanes.pauseAfter(failures, Duration.ZERO).toSeconds()))
        .containsExactly(1L, 8L, 300L);
    assertThat(Lanes.pauseAfter(0, Duration.ofDays(9))).isEqualTo(Duration.ofHours(1));
  }

  @Test
  void aNoticeWaitsForItsAppraisalButNotForEver() {
    IntFunction<Bundling.Decision> after =
        seconds ->
            Bundling.of(
                new Bundling.Group("site", Category.ANOMALY, 1, START, START, true),
                new Bundling.Recent(0, Instant.EPOCH, Instant.EPOCH),
                GATHER,
                START.plusSeconds(seconds));
    assertThat(after.apply(29)).isEqualTo(Bundling.Decision.WAIT);
    assertThat(after.apply(30)).isEqualTo(Bundling.Decision.EACH);
  }
}
