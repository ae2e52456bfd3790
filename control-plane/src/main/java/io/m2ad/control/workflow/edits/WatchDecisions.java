package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.ActionLog;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.WatchLists;
import io.m2ad.control.model.WatchReview;
import io.m2ad.control.model.Watched;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Deed;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a person's decision on one entry of a watch list. None changes a score. */
@Singleton
public final class WatchDecisions {
  private final Assets assets;
  private final WatchLists watchLists;
  private final ActionLog actions;
  private final Changes changes;
  private final Clock clock;

  WatchDecisions(
      Assets assets, WatchLists watchLists, ActionLog actions, Changes changes, Clock clock) {
    this.assets = assets;
    this.watchLists = watchLists;
    this.actions = actions;
    this.changes = changes;
    this.clock = clock;
  }

  /** Either holds until the entry has grown by half. */
  public enum Status {
    /** It stays on the list. */
    WATCHING,
    /** It leaves the list. */
    ACCEPTED
  }

  public List<WatchReview> of(AssetId id) {
    return assets.read(id, watchLists::reviews);
  }

  /** A null {@code status} takes the decision back. */
  public WatchReview decide(
      AssetId id, String entryId, @Nullable Status status, @Nullable String note, String by) {
    return assets.change(
        id,
        asset -> {
          WatchReview before = find(asset, entryId);
          Watched entry = before.entry();
          if (status == Status.ACCEPTED && !entry.forgiven()) {
            throw ApiException.conflict(
                "raises-an-alert",
                "%s raises an alert at this level, and would go on doing so; mark that alert as a new normal"
                    .formatted(BadInputException.quote(entry.signal())));
          }
          Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
          watchLists.decide(
              asset,
              entry,
              status == null ? null : new WatchReview.Decision(by, now, note, entry.size()),
              status == Status.ACCEPTED);
          WatchReview after = find(asset, entryId);
          String words =
              "the %s of %s since %s is %s%s"
                  .formatted(
                      entry.course(),
                      entry.signal(),
                      entry.since(),
                      status == null
                          ? "open again"
                          : status == Status.ACCEPTED ? "accepted" : "kept under watch",
                      note == null ? "" : ": " + note);
          actions.byPerson(asset, "watch-list", words, now);
          changes.record(new Deed(words));
          return after;
        });
  }

  private WatchReview find(Asset asset, String id) {
    return watchLists.reviews(asset).stream()
        .filter(review -> review.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                ApiException.notFound(
                    "the watch list has no entry %s; the change may have gone away"
                        .formatted(BadInputException.quote(id))));
  }
}
