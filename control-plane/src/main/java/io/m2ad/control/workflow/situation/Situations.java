package io.m2ad.control.workflow.situation;

import io.m2ad.control.agent.Agents;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Scores;
import io.m2ad.control.history.Sources;
import io.m2ad.control.model.Activation;
import io.m2ad.control.model.Activations;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.ReviewNotes;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.workflow.shares.SiteShares;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Quiet;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.ComputedSignals;
import io.m2ad.lifecycle.Situation;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.dropout.SignalWatch;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.review.ShiftTests;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads from the database what the life cycle decides on. */
@Singleton
public final class Situations {
  private static final int ROWS_PER_WATCH = 2000;

  private final Maintenance maintenance;
  private final History history;
  private final Sources sources;
  private final Scores scores;
  private final Models models;
  private final Activations activations;
  private final Trainings trainings;
  private final WatchLists watchLists;
  private final ReviewNotes reviewNotes;
  private final Alerts alerts;
  private final Agents agents;
  private final Journals journals;
  private final SiteShares siteShares;
  private final Clock clock;

  /**
   * The signals' watches after the rows that no source will add to.
   *
   * @param row the newest that they have now seen; null if they have not changed
   * @param again when more rows may be ready, though none arrives; null if none will
   */
  public record Watching(
      Map<String, SignalWatch> watches, @Nullable Instant row, @Nullable Instant again) {}

  Situations(
      Maintenance maintenance,
      History history,
      Sources sources,
      Scores scores,
      Models models,
      Activations activations,
      Trainings trainings,
      WatchLists watchLists,
      ReviewNotes reviewNotes,
      Alerts alerts,
      Agents agents,
      Journals journals,
      SiteShares siteShares,
      Clock clock) {
    this.maintenance = maintenance;
    this.history = history;
    this.sources = sources;
    this.scores = scores;
    this.models = models;
    this.activations = activations;
    this.trainings = trainings;
    this.watchLists = watchLists;
    this.reviewNotes = reviewNotes;
    this.alerts = alerts;
    this.agents = agents;
    this.journals = journals;
    this.siteShares = siteShares;
    this.clock = clock;
  }

  /** It stores nothing. */
  public Watching watch(Asset asset, int version, ModelCache cache) {
    Model model = cache.model(version);
    ComputedSignals computed = model.manifest().definition().computed();
    Sources.Horizon horizon = sources.horizon(asset, clock.instant());
    Instant from =
        Objects.requireNonNullElse(
            reviewNotes.reached(asset).watched(), model.manifest().historyEnd());
    List<Row> rows =
        history.oldest(
            asset,
            new TimeRange(from.plusSeconds(1), horizon.row().plusSeconds(1)),
            ROWS_PER_WATCH);
    Map<String, SignalWatch> stored = reviewNotes.watches(asset);
    Map<String, SignalWatch> before =
        SignalWatch.withLateValues(
            stored,
            from,
            cache.habits(version),
            span -> computed.addTo(history.oldest(asset, span, ROWS_PER_WATCH)));
    if (rows.isEmpty()) {
      return new Watching(before, before.equals(stored) ? null : from, horizon.movesAt());
    }
    Quiet quiet = new Quiet(maintenance.rows(asset), asset.definition().off());
    return new Watching(
        SignalWatch.after(
            before,
            rows.stream().filter(row -> !quiet.covers(row)).map(computed::addTo).toList(),
            cache.habits(version),
            model.screen()),
        rows.get(rows.size() - 1).time(),
        rows.size() == ROWS_PER_WATCH ? clock.instant() : horizon.movesAt());
  }

  public static Liveness liveness(
      Asset asset,
      int version,
      ModelCache cache,
      Map<String, SignalWatch> watches,
      Journal journal) {
    return Liveness.of(
        Liveness.baseOf(cache.model(version), asset.definition()),
        asset.definition(),
        cache.habits(version),
        watches,
        journal,
        Objects.requireNonNullElse(asset.lastScored(), Instant.MIN));
  }

  public ShiftTests shiftTests(Asset asset, Activation activation, Journal journal) {
    return new ShiftTests(
        new StoredModelInUse(models, activations, scores, watchLists, asset, activation), journal);
  }

  public Situation of(
      Asset asset,
      ModelCache cache,
      Map<String, SignalWatch> watches,
      Situation.@Nullable Tested test) {
    Journal journal = journals.of(asset);
    List<Activation> uses = activations.all(asset);
    Optional<Activation> current = uses.stream().reduce((earlier, later) -> later);
    Instant heard =
        sources
            .lastHeard(asset)
            .or(() -> uses.stream().findFirst().map(Activation::createdAt))
            .orElse(null);
    return new Situation(
        asset.definition(),
        asset.retraining(),
        journal,
        history.last(asset),
        new Situation.Contact(
            heard,
            siteShares.listeningSince(asset.id().site(), clock.instant()),
            agents.silentFor(asset)),
        alerts.troubles(asset),
        attempts(asset, current),
        models.undecided(asset),
        current
            .map(activation -> monitored(asset, activation, cache, watches, journal, test))
            .orElse(null));
  }

  private Situation.Attempts attempts(Asset asset, Optional<Activation> current) {
    Stream<Instant> queued =
        trainings.latest(asset).stream()
            .flatMap(training -> Stream.ofNullable(training.queuedTime()));
    return new Situation.Attempts(
        trainings.anyOpen(asset),
        Stream.concat(queued, current.stream().map(Activation::effectiveFrom))
            .max(Comparator.naturalOrder())
            .orElse(Instant.MIN),
        current.map(activation -> trainings.unaskedSince(asset, activation.createdAt())).orElse(0));
  }

  private Situation.Monitored monitored(
      Asset asset,
      Activation activation,
      ModelCache cache,
      Map<String, SignalWatch> watches,
      Journal journal,
      Situation.@Nullable Tested test) {
    int version = activation.version();
    Model model = cache.model(version);

    Instant trainedTo = model.manifest().historyEnd();
    Instant testedTo = reviewNotes.reached(asset).tested();
    ShiftTests tests = shiftTests(asset, activation, journal);
    return new Situation.Monitored(
        tests.inUse().version(),
        model.manifest(),
        asset.pinned(),
        Objects.requireNonNullElse(asset.lastScored(), trainedTo),
        liveness(asset, version, cache, watches, journal),
        activations.calibrationAt(asset, version, model, Instant.MAX),
        reviewNotes.held(asset),
        test,
        () -> tests.freshRows(trainedTo, testedTo),
        model.estimator().isPresent());
  }
}
