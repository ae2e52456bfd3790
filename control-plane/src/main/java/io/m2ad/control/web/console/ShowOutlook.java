package io.m2ad.control.web.console;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.alert.SimilarFault;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.workflow.notifications.OutlookWords;
import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.TemplateExtension;
import java.time.Duration;

/** How templates word the time to limit and the similar faults. */
@TemplateExtension
public final class ShowOutlook {
  private ShowOutlook() {}

  static String reaching(TimeToLimit limit, Appraisal appraisal) {
    return OutlookWords.reaching(limit, appraisal);
  }

  static String fromNewestRow(TimeToLimit limit) {
    return OutlookWords.range(limit);
  }

  static String roughly(Duration time) {
    return OutlookWords.roughly(time);
  }

  static String likeness(SimilarFault fault) {
    return Words.percent(fault.similarity());
  }

  static String page(SimilarFault fault) {
    return Addresses.pathOf(new AssetId(fault.site(), fault.asset()), fault.id());
  }
}
