package io.m2ad.benchmark;

import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Series;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a model says of a series. */
record Alerts(List<Score> scores, List<Episode> episodes) {
  static Alerts of(Model model, Series series) {
    List<Score> scores = new ArrayList<>();
    model.score(series, scores::add);
    Map<Instant, Episode> episodes = new LinkedHashMap<>();
    Episode episode = null;
    for (Score score : scores) {
      episode = Episode.advance(episode, score, model.manifest().definition().resolveAfter());
      if (episode != null) {
        episodes.put(episode.start(), episode);
      }
    }
    return new Alerts(scores, List.copyOf(episodes.values()));
  }

  int flagged() {
    return (int) scores.stream().filter(Score::anomalous).count();
  }
}
