package io.m2ad.control.workflow.stream;

import io.m2ad.control.agent.AgentEvent;
import io.m2ad.control.alert.AlertEvent;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.asset.StagedAssets;
import io.m2ad.control.history.History;
import io.m2ad.control.model.ModelEvent;
import io.m2ad.control.model.Training;
import io.m2ad.control.platform.events.EventLog;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;

/** Words what happens for the live stream. */
@Singleton
final class LiveFeed {
  private final EventLog eventLog;

  LiveFeed(EventLog eventLog) {
    this.eventLog = eventLog;
  }

  void follow(@Observes StagedAssets.Released event) {
    assetChanged(event.asset().id(), "made");
  }

  void follow(@Observes AssetEvent event) {
    AssetId id = event.asset().id();
    if (event instanceof AssetEvent.Made) {
      assetChanged(id, "made");
    } else if (event instanceof AssetEvent.Deleted) {
      assetChanged(id, "deleted");
    } else if (event instanceof AssetEvent.Defined defined && defined.changed()) {
      assetChanged(id, "defined");
    } else if (event instanceof AssetEvent.Described || event instanceof AssetEvent.Retyped) {
      assetChanged(id, "defined");
    } else if (event instanceof AssetEvent.Moved moved) {
      assetChanged(moved.from(), "moved");
      assetChanged(id, "moved");
    } else if (event instanceof AssetEvent.ModelSwapped) {
      assetChanged(id, "model");
    } else if (event instanceof AssetEvent.Scored scored) {
      eventLog.add(id, "scored", Map.of("time", scored.row()));
    } else if (event instanceof AssetEvent.ActionTaken taken) {
      eventLog.add(
          id,
          "action",
          Map.of(
              "action", taken.action(), "automatic", taken.automatic(), "reason", taken.reason()));
    }
  }

  /** Once an asset is monitored, its scores tell of its new rows. */
  void follow(@Observes History.Stored rows) {
    Asset asset = rows.asset();
    if (asset.activeVersion() == null || rows.imported()) {
      assetChanged(asset.id(), "rows");
    }
  }

  void follow(@Observes ModelEvent.TrainingChanged event) {
    Training training = event.training();
    eventLog.add(
        event.asset(),
        "training",
        Map.of(
            "id",
            training.id(),
            "state",
            Fields.spelling(training.state()),
            "progress",
            training.progress()));
  }

  void follow(@Observes AlertEvent.Changed event) {
    eventLog.add(event.asset().id().site(), "alert", event.view());
  }

  /** The sentence changes with each score, of which the stream tells anyway. */
  void follow(@Observes AlertEvent.Appraised event) {
    Appraisal now = event.view().appraisal();
    if (now.priority() != event.before().priority()
        || !sourceOf(now).equals(sourceOf(event.before()))) {
      eventLog.add(event.asset().id().site(), "alert", event.view());
    }
  }

  private static Optional<String> sourceOf(Appraisal appraisal) {
    return Optional.ofNullable(appraisal.diagnosis()).map(Appraisal.Cause::source);
  }

  void follow(@Observes AlertEvent.Commented event) {
    eventLog.add(
        event.alert().assetId(),
        "comment",
        Map.of("alert", event.alert().id(), "by", event.by(), "text", event.text()));
  }

  void follow(@Observes AgentEvent.Changed event) {
    eventLog.add(event.site(), "agent", event);
  }

  private void assetChanged(AssetId id, String change) {
    eventLog.add(id, "asset", Map.of("change", change));
  }
}
