package io.m2ad.control.workflow.backtest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.model.Models;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.control.workflow.orders.Evaluations;
import io.m2ad.control.workflow.overview.AssetPlots;
import io.m2ad.control.workflow.push.Pushes;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.calibration.GammaThreshold;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Episodes;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.lifecycle.Rows;
import io.m2ad.plots.Mark;
import io.m2ad.plots.Plots;
import io.m2ad.plots.WorstPerPart;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.ScoredRow;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays stored rows through any model and settings. It stores nothing. */
@Singleton
public final class BackTests {
  /** Bounds its memory; a year of hours with 100 signals fits. */
  private static final long MOST_VALUES = 1_000_000;

  /** Played before the span, so that its first row is scored as it would have been. */
  private static final int LEAD = 3 * Rows.WINDOW;

  private final Assets assets;
  private final History history;
  private final Models models;
  private final Alerts alerts;
  private final Evaluations evaluations;
  private final SignalLabels signalLabels;
  private final Pushes pushes;
  private final AssetPlots assetPlots;

  /** Each holds its rows in memory, so they take turns. */
  private final Semaphore turn = new Semaphore(1, true);

  /**
   * What is tried.
   *
   * @param version null for the model in use
   * @param overrides fields in place of the definition's
   * @param threshold null for that of the definition
   * @param points of the plots; 0 for none
   */
  public record Trial(
      @Nullable Integer version,
      ObjectNode overrides,
      @Nullable Double threshold,
      TimeRange span,
      int points) {}

  BackTests(
      Assets assets,
      History history,
      Models models,
      Alerts alerts,
      Evaluations evaluations,
      SignalLabels signalLabels,
      Pushes pushes,
      AssetPlots assetPlots) {
    this.assets = assets;
    this.history = history;
    this.models = models;
    this.alerts = alerts;
    this.evaluations = evaluations;
    this.signalLabels = signalLabels;
    this.pushes = pushes;
    this.assetPlots = assetPlots;
  }

  public BackTest run(AssetId id, Trial trial) throws InterruptedException {
    if (!turn.tryAcquire(1, TimeUnit.MINUTES)) {
      throw new ApiException(
          Response.Status.TOO_MANY_REQUESTS,
          "busy",
          "other back-tests are running; ask again later");
    }
    try {
      return assets.read(
          id,
          asset ->
              play(
                  asset,
                  models
                      .usable(asset, trial.version == null ? Models.inUse(asset) : trial.version)
                      .number(),
                  asset.definition().with(trial.overrides),
                  trial.threshold,
                  trial.span,
                  trial.points));
    } finally {
      turn.release();
    }
  }

  private BackTest play(
      Asset asset,
      int version,
      AssetDefinition definition,
      @Nullable Double threshold,
      TimeRange span,
      int points) {
    Model stored = models.model(asset, version);
    Calibration defined = stored.calibration().under(definition);
    GammaThreshold gamma = defined.gamma();
    Model model =
        stored.with(
            threshold == null
                ? defined
                : defined.with(
                    defined.weights(),
                    gamma.shape(),
                    gamma.scale() * threshold / gamma.threshold(),
                    defined.significance()));
    List<Row> asked = history.newest(asset, span, MOST_VALUES);
    if (asked.isEmpty()) {
      throw ApiException.conflict("no-rows", "no rows are stored in that span");
    }
    TimeRange played =
        new TimeRange(asked.get(0).time(), asked.get(asked.size() - 1).time().plusSeconds(1));
    List<Row> rows =
        new ArrayList<>(history.newestRows(asset, new TimeRange(Instant.MIN, played.from()), LEAD));
    boolean truncated = rows.stream().anyMatch(row -> span.contains(row.time()));
    rows.addAll(asked);

    Episodes episodes = new Episodes(definition.resolveAfter());
    WorstPerPart<Score> worst = new WorstPerPart<>(played, asset.interval(), Math.max(1, points));
    List<Instant> scored = new ArrayList<>();
    List<Instant> flagged = new ArrayList<>();
    model.scoreAndExplain(
        new Series(asset.interval(), pushes.comparable(asset, model, rows)),
        pushes.rules(asset, definition),
        (score, explained) -> {
          if (played.contains(score.time())) {
            episodes.accept(score, explained);
            worst.offer(score.time(), score.score() / score.threshold(), () -> score);
            scored.add(score.time());
            if (score.anomalous()) {
              flagged.add(score.time());
            }
          }
        });
    TimeRange trained =
        new TimeRange(
            model.manifest().historyStart(), model.manifest().historyEnd().plusSeconds(1));
    List<Alert> found =
        episodes.all().stream().map(episode -> Alert.of(asset.id(), episode, version)).toList();
    List<Mark> marks =
        Stream.of(
                found.stream().flatMap(alert -> Mark.of(alert, asset.interval()).stream()),
                assetPlots.maintenanceOf(asset),
                Stream.of(
                    Mark.at(
                        Mark.Kind.MODEL,
                        trained.to(),
                        "model %d was trained up to here".formatted(version))))
            .flatMap(each -> each)
            .filter(mark -> mark.touches(played))
            .toList();
    return new BackTest(
        version,
        threshold == null ? gamma.threshold() : threshold,
        threshold == null ? defined.significance() : gamma.pValue(threshold),
        played.from(),
        played.to().minusSeconds(1),
        truncated,
        scored.size(),
        (int) scored.stream().filter(trained::contains).count(),
        flagged.size(),
        (int)
            alerts.anomalies(asset).stream().filter(alert -> alert.rows().overlaps(played)).count(),
        found,
        evaluations.ofBackTest(
            asset, played, scored, episodes.all().stream().map(Episode::rows).toList()),
        points == 0
            ? null
            : Plots.of(
                worst.kept().stream()
                    .map(score -> ScoredRow.of(asset.id(), score, version, true))
                    .toList(),
                worst.part(),
                definition,
                signalLabels.of(asset).units(),
                marks));
  }
}
