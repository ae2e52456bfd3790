package io.m2ad.cli;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.plots.Mark;
import io.m2ad.plots.Plots;
import io.m2ad.plots.Report;
import io.m2ad.plots.WorstPerPart;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.ScoredRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gathers scores for {@code --report}, and writes it. */
final class ReportFile implements Consumer<Score> {
  /** Bounds the file at about 10 MB. Beyond it, rows are thinned. */
  private static final int MOST_VALUES = 500_000;

  private static final int LEAST_POINTS = 500;

  private final Model model;
  private final WorstPerPart<Score> worst;

  ReportFile(Model model, Series input) {
    List<Row> rows = input.rows();
    this.model = model;
    this.worst =
        new WorstPerPart<>(
            new TimeRange(
                rows.get(0).time(), input.interval().next(rows.get(rows.size() - 1).time())),
            input.interval(),
            Math.max(LEAST_POINTS, MOST_VALUES / (1 + model.detector().sensors().size())));
  }

  @Override
  public void accept(Score score) {
    worst.offer(score.time(), score.score() / score.threshold(), () -> score);
  }

  void write(
      Path file,
      String title,
      List<String> notes,
      List<Episode> episodes,
      Map<String, Level> changes) {
    List<Alert> alerts = episodes.stream().map(Findings::alertOf).toList();
    List<Mark> marks =
        Stream.concat(
                alerts.stream()
                    .flatMap(alert -> Mark.of(alert, model.manifest().interval()).stream()),
                changes.entrySet().stream()
                    .map(
                        change ->
                            Mark.levelChange(
                                change.getKey(), requireNonNull(change.getValue().changed()))))
            .toList();
    Plots plots =
        Plots.of(
            worst.kept().stream()
                .map(score -> ScoredRow.of(Findings.NO_ASSET, score, 0, false))
                .toList(),
            worst.part(),
            model.manifest().definition().withInterval(model.manifest().interval()),
            Map.of(),
            marks);
    try {
      Files.writeString(file, Report.of(title, notes, alerts, plots));
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    }
  }
}
