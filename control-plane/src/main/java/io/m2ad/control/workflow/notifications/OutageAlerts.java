package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.Priority;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.platform.health.Outage;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import java.util.List;

/** Gives an outage of m2ad itself the form of a data-quality alert, which every receiver knows. */
final class OutageAlerts {
  /** No real site can have this name. */
  static final String SITE = "_m2ad";

  private OutageAlerts() {}

  static Alert of(Outage outage) {
    return Alert.of(
        new AssetId(SITE, outage.part()),
        new Alert.DataProblem("outage", List.of(), outage.inWords()),
        outage.since(),
        0);
  }

  /** It is urgent, since it may hide any other alert. */
  static AppraisedAlert appraised(Alert outage) {
    return new AppraisedAlert(
        outage,
        new Appraisal(
            Appraisal.of(outage).sentence(),
            Priority.URGENT,
            Priority.URGENT,
            List.of("m2ad itself is not working"),
            null,
            List.of(),
            null,
            null,
            null,
            null,
            false,
            null,
            Profile.NONE));
  }

  static boolean isOne(Alert alert) {
    return alert.site().equals(SITE);
  }
}
