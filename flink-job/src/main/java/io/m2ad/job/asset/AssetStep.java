package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.model.Handover;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.ComputedSignals;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.ModelPush;
import io.m2ad.protocol.Progress;
import io.m2ad.protocol.RowsMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that one message or timer does to one asset. It knows nothing of Flink. */
final class AssetStep {
  private final Subtask subtask;
  private final AssetId id;
  private final Timers timers;
  private final Publisher publisher;
  private final Instant now;
  private final LoadedAsset asset;
  private final AssetState state;
  private final Models models;
  private final RowBuffer rows;
  private final Scoring scoring;

  AssetStep(Subtask subtask, AssetId id, Timers timers, Publisher publisher, Instant now) {
    this.subtask = subtask;
    this.id = id;
    this.timers = timers;
    this.publisher = publisher;
    this.now = now;
    LoadedAsset cached = subtask.cache().take(id);
    this.asset = cached != null ? cached : new LoadedAsset(subtask.store());
    this.state = asset.state;
    this.models = new Models(subtask.store(), asset);
    this.rows = new RowBuffer(subtask.store(), asset);
    this.scoring = new Scoring(subtask, id, asset, models, rows, publisher);
  }

  void onMessage(Channel channel, byte[] payload) {
    if (Incoming.clearsRetained(channel, payload)
        || (channel != Channel.CONFIG && subtask.deleted().contains(id))) {
      keepOnHeap();
      return;
    }
    Record message = read(channel, payload);
    if (message == null) {
      keepOnHeap();
      return;
    }
    if (message instanceof RowsMessage rowsMessage) {
      takeRows(rowsMessage.renamed(state.configOrDefault().formerNames()));
      advance(false);
      return;
    }
    if (message instanceof AssetConfig config) {
      subtask.deleted().remove(id);
      if (config.ends(state.configOrDefault())) {
        beginAnew(config);
        return;
      }
    }
    takeSettings(message);
    dropUnfitCalibrations();
    advance(true);
  }

  /**
   * Goes on after the asset was set aside. All pushes are taken before anything is scored, as any
   * of them may be the repair.
   */
  void resume(Map<Channel, byte[]> pushes, boolean withoutModelInUse) {
    cancelTimer();
    if (withoutModelInUse) {
      scoring.alerting.sendUnexplained();
      models.abandon();
      asset.scorer = null;
    }
    // If the explanation is what fails, the asset must not seem to be back until then.
    scoring.alerting.explainAtOnce();
    pushes.forEach((channel, payload) -> takeSettings(read(channel, payload)));
    dropUnfitCalibrations();
    advance(true);
  }

  /** Null for a message that is rejected. A model is also kept. */
  private @Nullable Record read(Channel channel, byte[] payload) {
    // Nothing in here changes the asset and then throws.
    try {
      Record message = Incoming.decode(channel, payload, now);
      if (message instanceof ModelPush push) {
        models.offer(push);
      }
      return message;
    } catch (MalformedMessageException | BadInputException e) {
      publisher.rejected(channel, String.valueOf(e.getMessage()));
      return null;
    }
  }

  private void takeSettings(@Nullable Record message) {
    if (message instanceof AssetConfig config) {
      configure(config);
    } else if (message instanceof CalibrationPush push) {
      calibrate(push);
    } else if (message instanceof ModelPush push && push.progress() != null) {
      rebuild(push.progress());
    }
  }

  /**
   * Goes on where a job left off whose state is lost. The stored rows join those that wait, and all
   * pass through the scorer in order; only those after the last stored score are published.
   */
  private void rebuild(Progress progress) {
    if (state.model != null || state.nextModel == null || state.lastPublished != null) {
      return;
    }
    state.lastScored = progress.lastScored();
    state.lastPublished = progress.lastScored();
    progress.sources().forEach((source, reached) -> heard(source, reached));
    List<Row> stored =
        progress.rows().stream()
            .map(row -> new Row(row.time(), row.numbers(), row.texts()))
            .toList();
    stored.forEach(row -> rows.add(row, now));
    scoring.swapIfDue(Instant.MIN);
    Alert open = progress.openAlert();
    if (open != null) {
      Instant lastFlagged = Objects.requireNonNullElse(progress.lastFlagged(), open.peak());
      state.episode = StoredAlert.episodeOf(open, lastFlagged);
      state.peakModelVersion = open.modelVersion();
      state.onsetUnseen = Handover.missesOnset(state.episode, stored);
      state.handedOverAt =
          lastFlagged.isBefore(requireNonNull(state.model).effectiveFrom()) ? lastFlagged : null;
    }
  }

  private void dropUnfitCalibrations() {
    models
        .dropUnfitCalibrations()
        .forEach(reason -> publisher.rejected(Channel.CALIBRATION, reason));
  }

  void onTimer() {
    state.timer = null;
    advance(false);
  }

  private void configure(AssetConfig config) {
    if (!config.equals(state.config)) {
      scoring.beforeNewRules();
      state.config = config;
      state.settingsChanged = true;
      adoptReadAs(config);
    }
  }

  /** The rows tell the same, but not to a job that has lost its state. */
  private void adoptReadAs(AssetConfig config) {
    if (config.readAs() != null) {
      asset.readAs.adopt(config.readAs());
      StoredReadAs.save(asset.readAs, subtask.store());
    }
  }

  private void noteReadAs(RowsMessage message, @Nullable Model model) {
    if (asset.readAs.note(
        message,
        signal ->
            model == null
                || model.detector().sensors().contains(signal)
                || model.detector().covariates().contains(signal),
        () -> Objects.requireNonNullElse(state.lastReleased, Instant.MIN))) {
      StoredReadAs.save(asset.readAs, subtask.store());
    }
  }

  private void calibrate(CalibrationPush push) {
    if (!models.isCopy(push)) {
      scoring.beforeNewRules();
      models.keep(push);
    }
  }

  private void beginAnew(AssetConfig config) {
    clear();
    if (config.saysDeleted()) {
      subtask.store().clear(AssetStore.Part.MODEL_PARTS);
      subtask.deleted().add(id);
      return;
    }
    AssetState fresh = new AssetState();
    fresh.config = config;
    fresh.settingsChanged = true;
    fresh.save(subtask.store());
    publisher.status(fresh, null, Map.of(), null);
  }

  private void clear() {
    cancelTimer();
    subtask.explanations().forget(id);
    EnumSet.complementOf(EnumSet.of(AssetStore.Part.HELD, AssetStore.Part.MODEL_PARTS))
        .forEach(subtask.store()::clear);
  }

  /** A timer that comes too early finds nothing to do, and sets the next. */
  private void wakeBy(Instant time) {
    if (state.timer == null || time.isBefore(state.timer)) {
      cancelTimer();
      timers.set(time);
      state.timer = time;
    }
  }

  private void cancelTimer() {
    if (state.timer != null) {
      timers.cancel(state.timer);
      state.timer = null;
    }
  }

  /** Without a model, there is little to load. */
  private boolean keepOnHeap() {
    return state.model != null && subtask.cache().keep(id, asset, now);
  }

  private void takeRows(RowsMessage message) {
    message.refused().forEach(row -> publisher.rejected(message.source(), row));
    Model model = state.model == null ? null : model();
    Duration interval =
        model != null
            ? model.manifest().interval().length()
            : state.config != null ? state.config.interval() : null;
    noteReadAs(message, model);
    for (RowsMessage.Values values : message.rows()) {
      if (interval != null && message.interval() != null && !interval.equals(message.interval())) {
        publisher.rejected(
            message.source(),
            new RowsMessage.Refusal(
                values.time(), RowsMessage.otherInterval(message.interval(), interval)));
      } else {
        takeRow(message.source(), new Row(values.time(), values.numbers(), values.texts()), model);
      }
    }
  }

  private void heard(String source, Instant row) {
    state.sources.heard(source, row, state.configOrDefault(), subtask.listeningSince(), now);
  }

  private void takeRow(String source, Row row, @Nullable Model model) {
    heard(source, row.time());
    rows.add(row, now);
    if (model == null) {
      return;
    }
    if (row.time().isAfter(state.sensorsReached) && hasASensor(row, model)) {
      state.sensorsReached = row.time();
    }
    Instant start = model.manifest().interval().start(row.time());
    if (start.isAfter(model.manifest().historyEnd()) && rows.missedItsTurn(row.at(start))) {
      publisher.rejected(
          source,
          new RowsMessage.Refusal(
              row.time(),
              "the row came too late to be scored here; the control plane stores and scores it, but"
                  + " raises no alert; send rows in order, or raise the asset's sourceTimeout"));
    }
  }

  private void advance(boolean statusAsked) {
    Instant scoredBefore = state.lastPublished;
    boolean statusOwed = statusAsked || state.unexplained;
    if (!scoring.alerting.awaitsExplanation()) {
      scoring.swapIfDue(
          state.lastReleased == null || state.model == null
              ? Instant.MIN
              : model().manifest().interval().next(state.lastReleased));
    }
    (state.model == null
            ? rows.expire(now)
            : new RowRelease(state, models, rows, scoring, subtask.listeningSince(), now).run())
        .ifPresent(this::wakeBy);
    scoring.alerting.endIfPaused();
    rows.finish();
    // A status has the alert in it, which people would then be told of without its explanation.
    if (!state.unexplained && (statusOwed || !Objects.equals(scoredBefore, state.lastPublished))) {
      Optional<CalibrationPush> calibration =
          Optional.ofNullable(state.model).flatMap(held -> models.pushAt(held, Instant.MAX));
      publisher.status(
          state,
          calibration.map(CalibrationPush::sequence).orElse(null),
          scoring.levelChanges(),
          scoring.watchList());
    }
    if (state.isEmpty()) {
      clear();
    } else {
      scoring.finish(keepOnHeap());
      state.save(subtask.store());
    }
  }

  private Model model() {
    return models.decoded(requireNonNull(state.model));
  }

  /** The inputs of a computed one may come from several sources. */
  private static boolean hasASensor(Row row, Model model) {
    ComputedSignals computed = model.manifest().definition().computed();
    List<String> sensors = model.detector().sensors();
    return sensors.stream().anyMatch(row::has)
        || (!computed.formulas().isEmpty()
            && computed.measuredBehind(sensors).stream()
                .filter(signal -> !model.detector().covariates().contains(signal))
                .anyMatch(row::has));
  }
}
