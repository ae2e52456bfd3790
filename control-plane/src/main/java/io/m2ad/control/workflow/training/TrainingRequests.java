package io.m2ad.control.workflow.training;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.model.Models;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.workflow.situation.Journals;
import io.m2ad.core.series.TimeRange;
import io.m2ad.lifecycle.Lifecycle;
import io.m2ad.lifecycle.retraining.Cause;
import io.m2ad.lifecycle.retraining.Regime;
import io.m2ad.lifecycle.retraining.Selection;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;

/** Queues the trainings that people ask for. */
@Singleton
public final class TrainingRequests {
  private final Assets assets;
  private final ActionLog actions;
  private final History history;
  private final Models models;
  private final Trainings trainings;
  private final Journals journals;
  private final Materials materials;
  private final Settings settings;
  private final Clock clock;

  TrainingRequests(
      Assets assets,
      ActionLog actions,
      History history,
      Models models,
      Trainings trainings,
      Journals journals,
      Materials materials,
      Settings settings,
      Clock clock) {
    this.assets = assets;
    this.actions = actions;
    this.history = history;
    this.models = models;
    this.trainings = trainings;
    this.journals = journals;
    this.materials = materials;
    this.settings = settings;
    this.clock = clock;
  }

  /**
   * If the same one is queued or running, that one is the answer.
   *
   * @param overrides fields of the definition that hold for this training alone
   */
  public Training request(AssetId id, TimeRange span, ObjectNode overrides) {
    Selection.Order order = assets.read(id, asset -> order(asset, span, overrides));
    return assets.change(id, asset -> enqueue(asset, order));
  }

  /** Without {@code from}, it is for the regime that the asset is in. */
  private Selection.Order order(Asset asset, TimeRange span, ObjectNode overrides) {
    Regime regime =
        asset.intendedVersion() == null
            ? Regime.WHOLE_HISTORY
            : Lifecycle.regimeOnRequest(
                journals.of(asset), models.version(asset, asset.intendedVersion()).regime());
    Selection.Order order =
        new Selection.Order(
            Cause.REQUEST,
            asset.definition().with(overrides),
            span.from().equals(Instant.MIN) ? regime : new Regime(span.from(), regime.shift()),
            span.to());
    materials
        .shortage(asset, order)
        .ifPresent(
            reason -> {
              throw ApiException.conflict("too-few-rows", reason);
            });
    return order;
  }

  private Training enqueue(Asset asset, Selection.Order order) {
    int rows = history.extent(asset, order.span()).rows();
    // A queued training takes its rows when it starts, so it covers those that came since.
    Optional<Training> same =
        trainings
            .latest(asset)
            .filter(
                open ->
                    open.isOpen()
                        && open.order()
                            .definition()
                            .undescribed()
                            .equals(order.definition().undescribed())
                        && open.order().span().equals(order.span())
                        && (open.state() == Training.State.QUEUED || open.rows() == rows));
    int limit = settings.training().queueLimit();
    if (same.isEmpty() && !trainings.hasRoom(limit)) {
      throw new ApiException(
          Response.Status.TOO_MANY_REQUESTS,
          "queue-full",
          "%d trainings are waiting, which is the limit; ask again later".formatted(limit));
    }
    if (same.isPresent()) {
      return same.get();
    }
    String reason = "a training is asked for";
    actions.byPerson(asset, "train", reason, clock.instant());
    return trainings.enqueue(asset, order, reason, rows, clock.instant());
  }
}
