package io.m2ad.control.alert;

import io.m2ad.control.asset.Asset;
import io.m2ad.protocol.Alert;
import java.time.Instant;

/** Something has happened to an alert. */
public sealed interface AlertEvent {
  /** In any way, also by what a person has said of it. */
  record Changed(Asset asset, AlertView view) implements AlertEvent {}

  /** It has fired, or has been resolved. */
  record Turned(Asset asset, Alert alert, Appraisal appraisal, Instant at) implements AlertEvent {}

  /** Its appraisal has changed, as it may with each new score. */
  record Appraised(Asset asset, AlertView view, Appraisal before) implements AlertEvent {}

  /** A person has acknowledged it, or taken that back. */
  record Acknowledged(AlertView view) implements AlertEvent {}

  /** A person has given, changed or taken back its verdict or notes. */
  record Judged(AlertView view) implements AlertEvent {}

  record Commented(Alert alert, String by, String text) implements AlertEvent {}

  /** A person has given it to somebody. */
  record Assigned(AlertView view, String to, String by) implements AlertEvent {}

  /** Its snooze has run out; {@code why} follows "as". */
  record Woken(AlertView view, String why) implements AlertEvent {}
}
