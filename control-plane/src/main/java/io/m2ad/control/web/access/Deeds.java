package io.m2ad.control.web.access;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What each route that is audited is called in the console's audit log. */
final class Deeds {
  private static final String ASSET = "/sites/*/assets/*";

  /** A is an asset's path, S a site's, and * any one name. */
  private static final List<Deed> ALL =
      """
      POST /session: Logged in
      DELETE /session: Logged out
      POST /tokens: Gave access
      POST /tokens/*/rotation: Rotated a token
      DELETE /tokens/*: Revoked a token
      POST /subscribers: Added a subscriber
      POST /subscribers/*/rotation: Rotated a subscriber's login
      DELETE /subscribers/*: Revoked a subscriber's login
      PUT /retention: Set the retention
      POST /backup: Started a backup
      GET|HEAD /backup/file: Downloaded a backup
      DELETE /backup/file: Removed a backup from the server
      PUT /receivers/*: Saved a receiver
      DELETE /receivers/*: Removed a receiver
      POST /receivers/*/test: Tested a receiver
      POST /receivers/*/retry: Retried a receiver
      PUT|PATCH /machine-types/*: Saved a machine type
      DELETE /machine-types/*: Deleted a machine type
      PUT S: Saved a site
      DELETE S: Deleted a site
      POST S/assets: Imported a list of assets
      POST S/history/preview: Previewed a file
      POST S/history|A/history: Uploaded history
      POST S/tag-list|A/tag-list: Uploaded a tag list
      POST S/work-orders|A/work-orders: Uploaded work orders
      POST S/work-order-closings: Closed a work order
      PUT S/work-order-webhook: Connected the maintenance system
      DELETE S/work-order-webhook: Disconnected the maintenance system
      PUT S/reports/schedule: Scheduled the weekly report
      PUT S/shared-changes/*/acknowledgement: Acknowledged a shared change
      POST S/imports|S/imports/*/parts: Uploaded an archive
      DELETE S/imports/*: Cancelled an import
      POST S/agents: Enrolled an agent
      DELETE S/agents/*: Retired an agent
      DELETE S/agents/*/login: Revoked an agent's login
      POST S/agents/*/rotation: Rotated an agent's login
      POST S/agents/*/configurations: Configured an agent
      PUT|PATCH A: Changed an asset's settings
      DELETE A: Deleted an asset
      POST A/pause: Paused an asset
      POST A/resume: Resumed an asset
      POST A/move: Renamed or moved an asset
      POST A/forget-name|A/signals/forget: Forgot a former name
      PUT A/retirement: Retired an asset
      DELETE A/retirement: Brought an asset back
      POST A/save-as-type: Saved an asset as a machine type
      POST A/rows: Uploaded new rows
      PUT A/reading: Set how files are read
      POST A/history/*|A/signals/rename|A/signals/merge: Corrected history, or previewed that
      PATCH A/signals: Changed signals
      DELETE A/unused-signals: Removed unused signals
      POST A/trainings: Asked for a training
      POST A/backtests: Ran a back-test
      POST A/models/*/approve: Approved a model
      POST A/models/*/reject: Rejected a model
      POST A/models/*/pin: Pinned a model
      POST A/models/unpin: Unpinned a model
      POST A/models/rollback: Rolled a model back
      POST A/maintenance: Recorded maintenance
      DELETE A/maintenance/*: Removed a maintenance window
      DELETE A/work-orders/*: Removed a work order
      POST A/level-changes/accept: Accepted level changes
      PUT A/watch-list/*/decision: Decided on the watch list
      DELETE A/watch-list/*/decision: Took a decision back
      PUT A/alerts/*/feedback|A/shifts/*/feedback: Gave a verdict
      DELETE A/alerts/*/feedback|A/shifts/*/feedback: Took a verdict back
      PUT A/alerts/*/acknowledgement: Acknowledged an alert
      DELETE A/alerts/*/acknowledgement: Took an acknowledgement back
      PUT A/alerts/*/assignment: Assigned an alert
      DELETE A/alerts/*/assignment: Took an assignment back
      PUT A/alerts/*/snooze: Snoozed an alert
      DELETE A/alerts/*/snooze: Ended a snooze
      POST A/alerts/*/comments: Wrote a comment
      POST|PUT A/alerts/*/work-order: Raised a work order
      DELETE A/alerts/*/work-order: Forgot a work order
      """
          .lines()
          .map(Deeds::parse)
          .toList();

  private record Deed(Pattern request, String words) {}

  private Deeds() {}

  static Optional<String> of(String method, String path) {
    if (method.equals("AUTO")) {
      return Optional.of("Acted by itself");
    }
    return ALL.stream()
        .filter(deed -> deed.request.matcher(method + " " + path).matches())
        .map(Deed::words)
        .findFirst();
  }

  private static Deed parse(String line) {
    String[] parts = line.split(":? ", 3);
    String paths = parts[1].replace("A", ASSET).replace("S", "/sites/*").replace("*", "[^/]+");
    return new Deed(Pattern.compile("(%s) /api/v1(%s)".formatted(parts[0], paths)), parts[2]);
  }
}
