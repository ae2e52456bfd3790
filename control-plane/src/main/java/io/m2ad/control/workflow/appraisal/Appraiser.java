package io.m2ad.control.workflow.appraisal;

import io.m2ad.control.alert.AlertLists;
import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.Appraisals;
import io.m2ad.control.alert.FaultPatterns;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.Scores;
import io.m2ad.control.model.Models;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Isolation;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.control.workflow.labels.SignalLabels;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.recognition.FaultPattern;
import io.m2ad.protocol.Alert;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Appraises alerts in the background, so that intake reads no score for them. New and changed ones
 * come first. Firing anomalies then follow their assets' scores, in a bounded share of the time.
 */
@Singleton
@Startup
final class Appraiser {
  private static final int AT_A_TIME = 20;
  private static final int KEYS_IN_A_QUERY = 1000;
  private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

  /** Following rests so many times as long as it has worked. */
  private static final int REST_PER_WORK = 9;

  private final Database db;
  private final Assets assets;
  private final AlertLists alertLists;
  private final Appraisals appraisals;
  private final Scores scores;
  private final AlertFindings findings;
  private final AlertCourse course;
  private final FaultPatterns patterns;
  private final SignalLabels signalLabels;
  private final Membership membership;
  private final SiblingFindings siblingFindings;
  private final Models models;

  /** Those with new scores that this pass has yet to reach. */
  private final Deque<Appraisals.Entry> behind = new ArrayDeque<>();

  private long followAtNanos = System.nanoTime();

  /**
   * @param pattern null if it has not changed
   */
  private record Result(
      Appraisals.Entry entry,
      Asset asset,
      AlertView view,
      Appraisal appraisal,
      @Nullable FaultPattern pattern) {}

  Appraiser(
      Database db,
      Assets assets,
      AlertLists alertLists,
      Appraisals appraisals,
      Scores scores,
      AlertFindings findings,
      AlertCourse course,
      FaultPatterns patterns,
      SignalLabels signalLabels,
      Membership membership,
      Workers workers,
      SiblingFindings siblingFindings,
      Models models) {
    this.models = models;
    this.siblingFindings = siblingFindings;
    this.db = db;
    this.assets = assets;
    this.alertLists = alertLists;
    this.appraisals = appraisals;
    this.scores = scores;
    this.findings = findings;
    this.course = course;
    this.patterns = patterns;
    this.signalLabels = signalLabels;
    this.membership = membership;
    workers.add(
        new Duty(
            Appraisals.WORKER, "the priorities and sentences of alerts are not kept up to date"),
        this::round);
  }

  /** A person who sets a limit or a name sees it in the firing alerts at once. */
  void follow(@Observes AssetEvent.Defined event) {
    if (event.changed()) {
      Asset asset = event.asset();
      appraisals.outdate(asset);
      for (AlertView view : alertLists.firing(asset)) {
        appraisals.put(asset, view, appraise(asset, view));
      }
    }
  }

  void follow(@Observes AssetEvent.Retyped event) {
    appraisals.outdate(event.asset());
  }

  void follow(@Observes AssetEvent.Described event) {
    appraisals.outdate(event.asset());
  }

  private Duration round() {
    if (!membership.isLeader()) {
      return Workers.UNTIL_WOKEN;
    }
    List<Appraisals.Entry> due = appraisals.due(AT_A_TIME);
    if (!due.isEmpty()) {
      renew(due);
      return Workers.AT_ONCE;
    }
    long began = System.nanoTime();
    if (began - followAtNanos < 0) {
      return Duration.ofNanos(followAtNanos - began);
    }
    if (behind.isEmpty()) {
      List<Appraisals.Entry> followed = appraisals.followed();
      if (followed.isEmpty()) {
        return Workers.UNTIL_WOKEN;
      }
      findBehind(followed);
    }
    List<Appraisals.Entry> next = new ArrayList<>();
    while (next.size() < AT_A_TIME && !behind.isEmpty()) {
      next.add(behind.remove());
    }
    renew(next);
    long ended = System.nanoTime();
    long rest =
        Math.max(REST_PER_WORK * (ended - began), behind.isEmpty() ? LOOK_EVERY.toNanos() : 0);
    followAtNanos = ended + rest;
    return Duration.ofNanos(rest);
  }

  private void findBehind(List<Appraisals.Entry> followed) {
    for (int from = 0; from < followed.size(); from += KEYS_IN_A_QUERY) {
      List<Appraisals.Entry> part =
          followed.subList(from, Math.min(followed.size(), from + KEYS_IN_A_QUERY));
      Map<Long, Instant> newest =
          scores.lastOfEach(part.stream().map(Appraisals.Entry::assetKey).distinct().toList());
      part.stream()
          .filter(entry -> !Objects.equals(entry.reached(), newest.get(entry.assetKey())))
          .forEach(behind::add);
    }
  }

  /** The reading is the slow part, and holds up no writer. */
  private void renew(List<Appraisals.Entry> entries) {
    List<Result> results = new ArrayList<>();
    for (Appraisals.Entry entry : entries) {
      if (!Isolation.attempt(
          "The appraisal of alert " + entry.serial(), () -> results.addAll(read(entry)))) {
        appraisals.giveUp(entry);
      }
    }
    if (!results.isEmpty()) {
      db.change(() -> store(results));
    }
  }

  private List<Result> read(Appraisals.Entry entry) {
    return db.read(
        () ->
            appraisals
                .view(entry)
                .map(
                    view -> {
                      Asset asset = assets.get(entry.assetKey());
                      Appraisal appraisal = appraise(asset, view);
                      return new Result(
                          entry,
                          asset,
                          view,
                          appraisal,
                          newPattern(entry, asset, view.alert(), appraisal.asOf()));
                    })
                .stream()
                .toList());
  }

  private @Nullable FaultPattern newPattern(
      Appraisals.Entry entry, Asset asset, Alert alert, @Nullable Instant asOf) {
    if (asOf == null) {
      return null;
    }
    FaultPattern known = patterns.of(asset, entry.serial());
    FaultPattern pattern = course.pattern(asset, alert, known, asOf);
    return pattern.equals(known) || pattern.stages().isEmpty() ? null : pattern;
  }

  /** Whoever has changed an alert or its asset meanwhile has made it due again. */
  private void store(List<Result> results) {
    Map<Long, Asset> locked =
        assets
            .lock(results.stream().map(result -> result.asset.id()).collect(Collectors.toSet()))
            .stream()
            .collect(Collectors.toMap(Asset::key, asset -> asset));
    for (Result result : results) {
      Asset asset = locked.get(result.asset.key());
      if (asset != null
          && asset.definition().equals(result.asset.definition())
          && asset.formerNames().equals(result.asset.formerNames())
          && asset.profile().equals(result.asset.profile())) {
        appraisals
            .view(result.entry)
            .filter(view -> view.alert().equals(result.view.alert()))
            .ifPresent(
                view -> {
                  if (result.pattern != null) {
                    patterns.put(asset, result.entry.serial(), result.pattern);
                  }
                  appraisals.put(asset, view, result.appraisal);
                });
      }
    }
  }

  private Appraisal appraise(Asset asset, AlertView view) {
    Labels labels = signalLabels.of(asset);
    Appraisal appraisal =
        Appraisal.of(
                view.alert(),
                labels,
                findings.of(asset, view.alert(), labels).orElse(null),
                view.appraisal())
            .about(asset.profile())
            .inItsFleet(
                siblingFindings.sharedChange(asset, view, labels).orElse(null),
                models.isBorrowed(asset, view.alert().modelVersion()));
    Instant asOf = appraisal.asOf();
    return view.alert().end() == null
        ? appraisal.withTimeToLimit(
            asOf == null ? null : course.timeToLimit(asset, view.alert(), asOf).orElse(null))
        : appraisal.ratedAs(view.appraisal());
  }
}
