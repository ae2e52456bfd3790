package io.m2ad.control.asset;

import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.AssetId;
import java.time.Instant;

/** Something has happened to an asset itself. */
public sealed interface AssetEvent {
  Asset asset();

  record Made(Asset asset) implements AssetEvent {}

  /** A person has given its definition, which may be the same as before. */
  record Defined(Asset asset, AssetDefinition before) implements AssetEvent {
    public boolean changed() {
      return !before.equals(asset.definition());
    }

    /** Whether more has changed than what is only for people. */
    public boolean changedScoring() {
      return !before.undescribed().equals(asset.definition().undescribed());
    }
  }

  /** It has another machine type or none, or other tags for that type's signals. */
  record Retyped(Asset asset) implements AssetEvent {}

  /** Its profile has changed, or it has been retired or brought back. */
  record Described(Asset asset) implements AssetEvent {}

  /** It has another name or site. */
  record Moved(Asset asset, AssetId from) implements AssetEvent {}

  /** Its site's settings have been given. */
  record SiteDefined(Asset asset) implements AssetEvent {}

  /** It is about to go, and all that belongs to it is still there. */
  record Deleted(Asset asset) implements AssetEvent {}

  /** A window or a pause has been added, changed or removed. */
  record MaintenanceChanged(Asset asset) implements AssetEvent {}

  /** Its former names have changed, or the job is to begin anew with it. */
  record JobMustKnow(Asset asset) implements AssetEvent {}

  /** The job says that it uses another model. */
  record ModelSwapped(Asset asset) implements AssetEvent {}

  /** The job says that it has come to another row. */
  record Scored(Asset asset, Instant row) implements AssetEvent {}

  record ActionTaken(Asset asset, boolean automatic, String action, String reason)
      implements AssetEvent {}
}
