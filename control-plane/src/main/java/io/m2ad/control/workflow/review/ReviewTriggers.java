package io.m2ad.control.workflow.review;

import io.m2ad.control.agent.AgentEvent;
import io.m2ad.control.alert.AlertEvent;
import io.m2ad.control.asset.AssetEvent;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.ReviewQueue;
import io.m2ad.control.history.History;
import io.m2ad.control.model.ReviewNotes;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Set;

/** Asks for the reviews that follow from events. Intake asks for those of rows and scores. */
@Singleton
final class ReviewTriggers {
  private final Assets assets;
  private final ReviewQueue reviewQueue;
  private final ReviewNotes reviewNotes;
  private final Reviews reviews;
  private final Clock clock;

  ReviewTriggers(
      Assets assets,
      ReviewQueue reviewQueue,
      ReviewNotes reviewNotes,
      Reviews reviews,
      Clock clock) {
    this.assets = assets;
    this.reviewQueue = reviewQueue;
    this.reviewNotes = reviewNotes;
    this.reviews = reviews;
    this.clock = clock;
  }

  void follow(@Observes AssetEvent.Defined event) {
    if (event.changedScoring()) {
      reviews.afterChange(event.asset());
    }
  }

  void follow(@Observes AssetEvent.SiteDefined event) {
    reviewQueue.reviewBy(event.asset().key(), clock.instant());
  }

  /** It may now have siblings to borrow from. */
  void follow(@Observes AssetEvent.Retyped event) {
    reviewQueue.reviewBy(event.asset().key(), clock.instant());
  }

  void follow(@Observes History.Stored rows) {
    reviewNotes.stored(rows.asset(), rows.earliest());
  }

  void follow(@Observes AlertEvent.Changed event) {
    if (event.asset().intendedVersion() != null) {
      reviewQueue.reviewBy(event.asset().key(), clock.instant().plus(ReviewQueue.BURST));
    }
  }

  void follow(@Observes AgentEvent.ContactChanged event) {
    Set<String> fed = Set.copyOf(event.assets());
    assets.briefs(List.of(event.site())).stream()
        .filter(asset -> fed.contains(asset.id().asset()))
        .forEach(asset -> reviewQueue.reviewBy(asset.key(), clock.instant()));
  }
}
