package io.m2ad.core.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EpisodeTest {
  private static List<Episode> changes(double... scores) {
    List<Episode> changes = new ArrayList<>();
    Episode episode = null;
    for (int t = 0; t < scores.length; t++) {
      episode =
          Episode.advance(
              episode, new Score(Instant.ofEpochSecond(t), scores[t], 10, 0.5, List.of()), 3);
      if (episode != null && (episode.justFired() || episode.resolved())) {
        changes.add(episode);
      }
    }
    return changes;
  }

  @Test
  void flaggedRowsWithShortPausesAreOneEpisodeWithItsWorstRow() {
    List<Episode> changes = changes(1, 11, 1, 1, 30, 12, 1, 1, 1, 1);
    assertThat(changes).extracting(Episode::resolved).containsExactly(false, true);
    assertThat(changes.get(1))
        .extracting(Episode::start, Episode::lastFlagged, episode -> episode.peak().score())
        .containsExactly(Instant.ofEpochSecond(1), Instant.ofEpochSecond(5), 30.0);
  }

  @Test
  void aFlagAfterTheRunOfNormalRowsBeginsAnother() {
    assertThat(changes(11, 1, 1, 1, 11))
        .extracting(episode -> episode.start().getEpochSecond())
        .containsExactly(0L, 0L, 4L);
  }
}
