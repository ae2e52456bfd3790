package io.m2ad.control.web.console;

import io.m2ad.control.asset.ActionLog;
import io.m2ad.lifecycle.diagnosis.Labels;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One of an asset's actions, as a person reads it.
 *
 * @param times how many actions of its kind it stands for
 * @param since the time of the first of those
 */
public record LogLine(Instant at, String title, String detail, int times, Instant since) {
  /** Each of these makes the one before it void. */
  private static final Set<String> ADJUSTMENTS = Set.of("hold", "reweight", "shift");

  /** It may be a signal's tag. */
  private static final Pattern WORD = Pattern.compile("[^\\s,;:]+");

  static LogLine of(ActionLog.Entry entry, Labels labels) {
    String reason =
        WORD.matcher(entry.reason())
            .replaceAll(word -> Matcher.quoteReplacement(labels.name(word.group())));
    return new LogLine(entry.at(), titleOf(entry), reason, 1, entry.at());
  }

  /** Of entries with the newest first. Each kind of adjustment gets one line. */
  static List<LogLine> summedUp(List<ActionLog.Entry> entries, Labels labels, int most) {
    Map<String, LogLine> lines = new LinkedHashMap<>();
    for (ActionLog.Entry entry : entries) {
      lines.merge(
          ADJUSTMENTS.contains(entry.action()) ? entry.action() : Long.toString(entry.id()),
          of(entry, labels),
          (newer, older) ->
              new LogLine(newer.at, newer.title, newer.detail, newer.times + 1, older.at));
    }
    return lines.values().stream().limit(most).toList();
  }

  private static String titleOf(ActionLog.Entry entry) {
    return switch (entry.action()) {
      case "hold" -> "Sensors that must not be taken as normal";
      case "reweight" -> "Threshold adjusted";
      case "shift" -> "Shift in the sensors";
      case "raise-alert" -> "Trouble with the data";
      case "resolve-alert" -> "The data is in order again";
      case "train" -> entry.automatic() ? "Training begun" : "Training asked for";
      case "training-failed" -> "Training failed";
      case ActionLog.AWAIT_REQUEST -> "Being set up";
      case ActionLog.PUSH_FAILED -> "The model could not be sent";
      case "promote", "approve" -> "New model in use";
      case "propose" -> "New model proposed";
      case "reject" -> "Model rejected";
      case "pin" -> "Model pinned";
      case "unpin" -> "Model unpinned";
      case "roll-back" -> "Back to an earlier model";
      case "back-test" -> "Late rows scored";
      case "feedback" -> "Verdict";
      case "watch-list" -> "Watch list";
      case "maintenance" -> "Maintenance";
      case "escalate" -> "Alert escalated";
      case "wake" -> "Snooze ended";
      case "pause" -> "Paused";
      case "resume" -> "Resumed";
      case "retire" -> "Retirement";
      case "move" -> "Renamed or moved";
      case "delete-rows", "replace-rows", "change-interval", "change-reading" ->
          "History corrected";
      case "rename-signal", "merge-signals", "remove-signals" -> "Signals corrected";
      default -> Show.sentence(Show.spaced(entry.action())).replaceFirst("\\.$", "");
    };
  }
}
