package io.m2ad.benchmark;

import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Episodes;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Series;
import java.util.ArrayList;
import java.util.List;

/** What a model says of a series. */
record Alerts(List<Score> scores, List<Episode> episodes) {
  static Alerts of(Model model, Series series) {
    List<Score> scores = new ArrayList<>();
    Episodes episodes = new Episodes(model.manifest().definition().resolveAfter());
    model.score(series, episodes.andThen(scores::add));
    return new Alerts(scores, episodes.all());
  }

  int flagged() {
    return (int) scores.stream().filter(Score::anomalous).count();
  }
}
