package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.OffRule;
import io.m2ad.protocol.AssetConfig;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import io.m2ad.protocol.ModelPush;
import io.m2ad.protocol.RowsMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that one message or timer does to one asset. It knows nothing of Flink. */
final class AssetStep {
  private static final Duration LONGEST_TIMEOUT = Duration.ofDays(3660);

  private final AssetStore store;
  private final Publisher publisher;
  private final Instant now;
  private final Instant listeningSince;
  private final AssetState state;
  private final Models models;
  private final RowBuffer rows;
  private final Scoring scoring;

  /**
   * {@code listeningSince} is when the job started: a source cannot be heard by a job that is down.
   */
  AssetStep(
      AssetStore store,
      ModelCache cache,
      Publisher publisher,
      Instant now,
      Instant listeningSince) {
    this.store = store;
    this.publisher = publisher;
    this.now = now;
    this.listeningSince = listeningSince;
    this.state = AssetState.load(store);
    this.models = new Models(store, state, cache);
    this.rows = new RowBuffer(store, state);
    this.scoring = new Scoring(state, models, rows, publisher);
  }

  /** Takes a message, and says when {@link #onTimer} must be called, if it must. */
  Optional<Instant> onMessage(Channel channel, byte[] payload) {
    if (payload.length == 0 && (channel == Channel.CONFIG || channel == Channel.CALIBRATION)) {
      // That is how a retained message is cleared.
      return Optional.empty();
    }
    if (channel != Channel.CONFIG && state.configOrDefault().saysDeleted()) {
      return Optional.empty();
    }
    try {
      switch (channel) {
        case ROWS -> takeRows(RowsMessage.decode(payload, now));
        case CONFIG -> {
          AssetConfig config = checked(Json.decode(payload, AssetConfig.class));
          if (config.ends(state.configOrDefault())) {
            return beginAnew(config);
          }
          state.config = config;
        }
        case MODEL -> models.offer(Json.decode(payload, ModelPush.class));
        case CALIBRATION -> models.offer(Json.decode(payload, CalibrationPush.class));
        default -> throw new BadInputException("the job does not read this topic");
      }
    } catch (MalformedMessageException | BadInputException e) {
      publisher.rejected(channel, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
    if (channel != Channel.ROWS) {
      models
          .dropUnfitCalibrations()
          .forEach(reason -> publisher.rejected(Channel.CALIBRATION, reason));
    }
    return advance(channel != Channel.ROWS);
  }

  Optional<Instant> onTimer() {
    return advance(false);
  }

  private Optional<Instant> beginAnew(AssetConfig config) {
    store.clear();
    AssetState fresh = new AssetState();
    fresh.config = config;
    fresh.save(store);
    if (!config.saysDeleted()) {
      publisher.status(fresh, null, Map.of());
    }
    return Optional.empty();
  }

  private void takeRows(RowsMessage message) {
    message.refused().forEach(row -> publisher.rejected(message.source(), row));
    Model model = state.model == null ? null : model();
    Duration interval =
        model != null
            ? model.manifest().interval().length()
            : state.config != null ? state.config.interval() : null;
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

  private void takeRow(String source, Row row, @Nullable Model model) {
    state.sources.heard(source, row.time(), now);
    rows.add(row, now);
    if (model == null) {
      return;
    }
    if (row.time().isAfter(state.sensorsReached)
        && model.detector().sensors().stream().anyMatch(row::has)) {
      state.sensorsReached = row.time();
    }
    Instant start = model.manifest().interval().start(row.time());
    if (start.isAfter(model.manifest().historyEnd()) && rows.missedItsTurn(row.at(start))) {
      publisher.rejected(
          source,
          new RowsMessage.Refusal(
              row.time(),
              "the row came too late to be scored, though the control plane stores it; send rows in"
                  + " order, or raise the asset's sourceTimeout"));
    }
  }

  private static AssetConfig checked(AssetConfig config) {
    if (config.resolveAfter() < 1
        || config.sourceTimeout().isNegative()
        || config.sourceTimeout().compareTo(LONGEST_TIMEOUT) > 0) {
      throw new BadInputException(
          "resolveAfter must be at least 1, and sourceTimeout between zero and ten years");
    }
    Optional.ofNullable(config.rules()).map(AssetConfig.Rules::off).ifPresent(OffRule::parse);
    return config;
  }

  private Optional<Instant> advance(boolean statusAsked) {
    Instant scoredBefore = state.lastPublished;
    scoring.swapIfDue(
        state.lastReleased == null
            ? Instant.MIN
            : model().manifest().interval().next(state.lastReleased));
    Optional<Instant> wake = state.model == null ? Optional.empty() : release();
    scoring.endEpisodeIfPaused();
    rows.trim();
    scoring.finish();
    state.save(store);
    if (statusAsked || !Objects.equals(scoredBefore, state.lastPublished)) {
      Optional<CalibrationPush> calibration =
          Optional.ofNullable(state.model).flatMap(held -> models.pushAt(held, Instant.MAX));
      publisher.status(
          state, calibration.map(CalibrationPush::sequence).orElse(null), scoring.levelChanges());
    }
    return wake;
  }

  /** Scores waiting rows in order, up to the first that must wait for a source. */
  private Optional<Instant> release() {
    while (true) {
      Model model = model();
      Interval interval = model.manifest().interval();
      if (state.lastReleased != null) {
        rows.discardBefore(interval.next(state.lastReleased));
      }
      Map.Entry<Instant, Instant> oldest = state.waiting.firstEntry();
      if (oldest == null) {
        return Optional.empty();
      }
      Instant start = interval.start(oldest.getKey());
      if (start.isAfter(state.sensorsReached) && state.nextModel == null && !rows.isOverfull()) {
        // Covariates alone give no score, and releasing them would make the sensors' rows late.
        return Optional.empty();
      }
      Row row = rows.peek(start, interval);
      if (!rows.isOverfull() && !needsNoWait(row, model)) {
        Optional<Instant> hold =
            state.sources.holdUntil(
                row.time(),
                state.configOrDefault(),
                Collections.max(List.of(oldest.getValue(), listeningSince)),
                now);
        if (hold.isPresent()) {
          return hold;
        }
      }
      scoring.swapIfDue(row.time());
      rows.release(row, interval);
      scoring.feed(row);
    }
  }

  /**
   * No source can add to a row that the model has trained on, or to the very next one if it is
   * whole.
   */
  private boolean needsNoWait(Row row, Model model) {
    Instant trainedTo = model.manifest().historyEnd();
    Instant last =
        state.lastReleased == null || state.lastReleased.isBefore(trainedTo)
            ? trainedTo
            : state.lastReleased;
    return !row.time().isAfter(trainedTo)
        || (row.time().equals(model.manifest().interval().next(last))
            && model.detector().sensors().stream().allMatch(row::has)
            && model.detector().covariates().stream().allMatch(row::has)
            && Stream.ofNullable(scoring.rules(model).quiet().off())
                .map(OffRule::signal)
                .allMatch(row::has));
  }

  private Model model() {
    return models.decoded(requireNonNull(state.model));
  }
}
