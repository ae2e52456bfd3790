package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.AlertView;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.protocol.Alert;
import org.jspecify.annotations.Nullable;

/** An alert as receivers are told of it. */
record AppraisedAlert(Alert alert, Appraisal appraisal) {
  static AppraisedAlert of(AlertView view) {
    return new AppraisedAlert(view.alert(), view.appraisal());
  }

  /** What an earlier release has stored has no appraisal. */
  static AppraisedAlert of(Alert alert, @Nullable Appraisal appraisal) {
    return new AppraisedAlert(alert, appraisal == null ? Appraisal.of(alert) : appraisal);
  }
}
