package io.m2ad.control.workflow.notifications;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.protocol.Alert;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a receiver is told at once, before it is put in that receiver's format.
 *
 * @param id the same in every attempt
 * @param firing how many of its alerts are; {@code alerts} may hold only the first
 * @param alerts each as it last stood; those that are firing first, and the most urgent of them
 *     first
 * @param appraisals by the alerts' ids; null in a message that an earlier release has stored
 * @param bulletin what it says in the place of alerts; else null
 */
record Message(
    String id,
    Instant time,
    Form form,
    String site,
    Category sort,
    int firing,
    int resolved,
    List<Alert> alerts,
    @Nullable Map<String, Appraisal> appraisals,
    @Nullable Bulletin bulletin) {
  static final int MOST_LISTED = 200;

  enum Form {
    ALERT,
    SUMMARY,
    TEST,
    BULLETIN
  }

  /** The notices are in order, and at least one. */
  static Message of(Category sort, List<AppraisedAlert> notices, Instant now) {
    Map<String, AppraisedAlert> latest = new LinkedHashMap<>();
    notices.forEach(told -> latest.put(told.alert().id(), told));
    int firing = (int) latest.values().stream().filter(told -> told.alert().end() == null).count();
    List<AppraisedAlert> listed =
        latest.values().stream()
            .sorted(
                Comparator.comparing((AppraisedAlert told) -> told.alert().end() != null)
                    .thenComparing(told -> told.appraisal().priority(), Comparator.reverseOrder())
                    .thenComparingDouble(told -> -told.alert().severity()))
            .limit(MOST_LISTED)
            .toList();
    return new Message(
        newId(),
        now.truncatedTo(ChronoUnit.SECONDS),
        latest.size() == 1 ? Form.ALERT : Form.SUMMARY,
        listed.get(0).alert().site(),
        sort,
        firing,
        latest.size() - firing,
        listed.stream().map(AppraisedAlert::alert).toList(),
        listed.stream()
            .collect(Collectors.toMap(told -> told.alert().id(), AppraisedAlert::appraisal)),
        null);
  }

  List<AppraisedAlert> appraised() {
    return alerts.stream()
        .map(
            alert ->
                AppraisedAlert.of(alert, appraisals == null ? null : appraisals.get(alert.id())))
        .toList();
  }

  static Message of(String site, Bulletin bulletin, Instant now) {
    return new Message(
        newId(),
        now.truncatedTo(ChronoUnit.SECONDS),
        Form.BULLETIN,
        site,
        Category.BULLETIN,
        0,
        0,
        List.of(),
        Map.of(),
        bulletin);
  }

  /** With an alert that has the form of a real one, and says that it is none. */
  static Message test(Instant now) {
    Instant time = now.truncatedTo(ChronoUnit.SECONDS);
    Alert alert =
        new Alert(
            newId(),
            "test",
            "test",
            Alert.ANOMALY,
            Alert.FIRING,
            null,
            time,
            null,
            time,
            20,
            10,
            0.00001,
            1,
            List.of(new Alert.Sensor("test/bearing/vibration", "test", 1, 3, 2)),
            null);
    return new Message(
        alert.id(),
        time,
        Form.TEST,
        alert.site(),
        Category.ANOMALY,
        1,
        0,
        List.of(alert),
        Map.of(),
        null);
  }

  private static String newId() {
    return UUID.randomUUID().toString();
  }
}
