package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.SimilarFaults;
import jakarta.inject.Singleton;
import java.util.List;

/** An alert in the words of its notification, for whatever else tells of it. */
@Singleton
public final class AlertWords {
  private final SimilarFaults similarFaults;

  AlertWords(SimilarFaults similarFaults) {
    this.similarFaults = similarFaults;
  }

  /** One line, which names the asset. */
  public String headline(AlertView view) {
    return Wording.headline(AppraisedAlert.of(view));
  }

  public List<String> details(AlertView view) {
    return Wording.details(AppraisedAlert.of(similarFaults.addTo(view)));
  }

  /** What it is about, for a list that names its asset. */
  public String brief(AlertView view) {
    return Wording.plain(view.appraisal().sentence());
  }
}
