package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.MachineNames;
import io.m2ad.control.asset.Restarts;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.asset.Whereabouts;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.workflow.review.Reviews;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Renames, moves and retires assets. Each is one transaction, so none is ever half done. */
@Singleton
public final class AssetMoves {
  private final Assets assets;
  private final Sites sites;
  private final Whereabouts whereabouts;
  private final MachineNames machineNames;
  private final Restarts restarts;
  private final MaintenanceEdits maintenanceEdits;
  private final Reviews reviews;
  private final ActionLog actions;
  private final Clock clock;

  AssetMoves(
      Assets assets,
      Sites sites,
      Whereabouts whereabouts,
      MachineNames machineNames,
      Restarts restarts,
      MaintenanceEdits maintenanceEdits,
      Reviews reviews,
      ActionLog actions,
      Clock clock) {
    this.assets = assets;
    this.sites = sites;
    this.whereabouts = whereabouts;
    this.machineNames = machineNames;
    this.restarts = restarts;
    this.maintenanceEdits = maintenanceEdits;
    this.reviews = reviews;
    this.actions = actions;
    this.clock = clock;
  }

  /** The job begins anew under the new name, from the stored rows and the open alert. */
  public void move(AssetId from, AssetId to, Caller caller) {
    if (!caller.sees(to.site())) {
      throw caller.limitedToItsSites();
    }
    assets.change(
        from,
        asset -> {
          if (!from.equals(to)) {
            sites.lock(to.site());
            Asset moved = whereabouts.move(asset, to);
            // Refuses a name in files that an asset there has too.
            machineNames.set(moved, machineNames.knownAs(moved));
            restarts.restart(moved, moved.lastScored());
            reviews.byPerson(
                to, "move", same -> "%s has moved it from %s".formatted(caller.name(), from));
          }
          return asset;
        });
  }

  public void forgetName(AssetId id, AssetId former) {
    assets.change(
        id,
        asset -> {
          whereabouts.forget(asset, former);
          return asset;
        });
  }

  /** It is paused, which ends its alerts. */
  public void retire(AssetId id, String by) {
    assets.change(
        id,
        asset -> {
          if (asset.retiredAt() == null) {
            maintenanceEdits.pause(id, by);
            whereabouts.retire(asset, clock.instant());
            actions.byPerson(asset, "retire", "the asset is retired by " + by, clock.instant());
          }
          return asset;
        });
  }

  public void bringBack(AssetId id, String by) {
    assets.change(
        id,
        asset -> {
          if (asset.retiredAt() != null) {
            whereabouts.retire(asset, null);
            maintenanceEdits.resume(id, by);
          }
          return asset;
        });
  }
}
