package io.m2ad.control.workflow.notifications;

import static java.util.Objects.requireNonNull;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.core.io.Words;
import io.m2ad.protocol.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message in plain words. A user's text stays on its line. */
record Wording(Message message, Addresses addresses) {
  private static final int MOST_LINES = 10;
  private static final int SENSORS_IN_A_LINE = 2;

  /** A line of the body; {@code link} is null unless it is about one alert among several. */
  record Line(String text, @Nullable String link) {}

  String title() {
    return switch (message.form()) {
      case ALERT -> headline(message.appraised().get(0));
      case BULLETIN -> plain(requireNonNull(message.bulletin()).title());
      case TEST -> "A test of m2ad's notifications: no machine is at fault";
      case SUMMARY ->
          "%s: %d %s, of which %d firing and %d resolved"
              .formatted(
                  OutageAlerts.isOne(first()) ? "m2ad" : message.site(),
                  message.firing() + message.resolved(),
                  switch (message.sort()) {
                    case ANOMALY -> "anomalies";
                    case DATA_QUALITY ->
                        OutageAlerts.isOne(first()) ? "outages" : "data-quality alerts";
                    case REPLAY -> "anomalies in old rows";
                    case BULLETIN -> "bulletins";
                  },
                  message.firing(),
                  message.resolved());
    };
  }

  List<Line> lines() {
    if (message.bulletin() != null) {
      return message.bulletin().linesAt(addresses);
    }
    if (message.form() != Message.Form.SUMMARY) {
      return details(message.appraised().get(0)).stream()
          .map(text -> new Line(text, null))
          .toList();
    }
    List<Line> lines = new ArrayList<>();
    message.appraised().stream()
        .limit(MOST_LINES)
        .forEach(told -> lines.add(new Line(brief(told), linkOf(told.alert()))));
    int more = message.firing() + message.resolved() - lines.size();
    if (more > 0) {
      lines.add(new Line("and %d more".formatted(more), null));
    }
    return lines;
  }

  String link() {
    if (message.bulletin() != null) {
      return addresses.console() + message.bulletin().path();
    }
    return message.form() == Message.Form.SUMMARY && !OutageAlerts.isOne(first())
        ? addresses.console() + "/alerts?state=&site=" + message.site()
        : linkOf(first());
  }

  String linkOf(Alert alert) {
    return message.form() == Message.Form.TEST || OutageAlerts.isOne(alert)
        ? addresses.console() + "/"
        : addresses.console() + Addresses.pathOf(alert);
  }

  String text() {
    return lines().stream()
        .map(line -> line.link == null ? line.text : line.text + "\n  " + line.link)
        .collect(Collectors.joining("\n"));
  }

  static String headline(AppraisedAlert told) {
    Alert alert = told.alert();
    if (OutageAlerts.isOne(alert)) {
      return (alert.end() == null
              ? "m2ad is not working as it should: "
              : "Resolved: m2ad works again: ")
          + alert.asset();
    }
    Appraisal appraisal = told.appraisal();
    return plain(
        "%s%s: %s, %s priority%s"
            .formatted(
                alert.end() == null ? "" : "Resolved: ",
                alert.assetId(),
                alert.problem() == null ? "anomaly" : alert.problem().type().replace('-', ' '),
                appraisal.priority(),
                alert.problem() == null ? ". " + appraisal.sentence() : ""));
  }

  static List<String> details(AppraisedAlert told) {
    Alert alert = told.alert();
    Appraisal appraisal = told.appraisal();
    List<String> lines = new ArrayList<>();
    if (alert.problem() != null) {
      lines.add(appraisal.sentence());
    }
    alert.topSensors().forEach(top -> lines.add(lineOf(top, appraisal.label(top.signal()))));
    Appraisal.Cause cause = appraisal.diagnosis();
    if (cause != null) {
      lines.add("Sensor or machine? %s. %s".formatted(cause.inWords(), cause.reason()));
    }
    lines.add(
        "Priority %s: %s."
            .formatted(appraisal.priority(), String.join("; ", appraisal.priorityReasons())));
    Profile machine = appraisal.machine();
    String about =
        Stream.of(machine.description(), machine.place(), machine.equipmentNumber())
            .filter(part -> part != null && !part.isEmpty())
            .collect(Collectors.joining("; "));
    if (!about.isEmpty()) {
      lines.add("Machine: " + about);
    }
    if (appraisal.sharedChange() != null) {
      lines.add("A shared change: " + appraisal.sharedChange().sentence());
    }
    if (appraisal.borrowedModel() && alert.problem() == null) {
      lines.add("The machine is new, and is judged by a model that is borrowed from its siblings.");
    }
    if (alert.end() == null) {
      lines.addAll(OutlookWords.lines(appraisal));
    }
    if (alert.onset() != null) {
      lines.addAll(whenItFired(alert.onset(), alert, appraisal));
    }
    String span =
        alert.end() == null
            ? "Firing since " + alert.start()
            : "From %s to %s%s"
                .formatted(
                    alert.start(),
                    alert.end(),
                    alert.reason() == null ? "" : " (" + alert.reason() + ")");
    lines.add(
        alert.problem() != null
            ? span + "."
            : "%s. Score %s, threshold %s."
                .formatted(span, Words.number(alert.score()), Words.number(alert.threshold())));
    return lines.stream().map(Wording::plain).toList();
  }

  private static List<String> whenItFired(Alert.Onset onset, Alert alert, Appraisal appraisal) {
    List<String> lines = new ArrayList<>();
    if (!onset.sensors().equals(alert.topSensors())) {
      lines.add(
          "Those are the readings at its worst. When it fired: %s."
              .formatted(readings(onset.sensors(), appraisal)));
    }
    if (onset.mode() != null) {
      lines.add(
          "The machine was %s when it fired."
              .formatted(ModeWords.of(onset.mode(), appraisal.modeName())));
    }
    if (onset.unseen() != null) {
      lines.add("Conditions not seen before: %s.".formatted(Words.few(onset.unseen())));
    }
    return lines;
  }

  private static String lineOf(Alert.Sensor top, Appraisal.Label label) {
    String unit = label.unit() == null ? "" : " " + label.unit();
    String place =
        Stream.of(label.displayName() == null ? null : top.signal(), label.component())
            .filter(Objects::nonNull)
            .collect(Collectors.joining(", "));
    return "%s%s: %s, expected %s (%s of the score)%s"
        .formatted(
            label.name(),
            place.isEmpty() ? "" : " (" + place + ")",
            Words.number(top.observed(), top.expected()) + unit,
            Words.number(top.expected(), top.observed()) + unit,
            Words.percent(top.share()),
            top.detail() == null ? "" : "; " + top.detail());
  }

  private static String brief(AppraisedAlert told) {
    Alert alert = told.alert();
    return plain(
        "%s, %s priority, %s %s: %s"
            .formatted(
                alert.asset(),
                told.appraisal().priority(),
                alert.end() == null ? "firing since" : "resolved, from",
                alert.start(),
                told.appraisal().sentence()));
  }

  private static String readings(List<Alert.Sensor> sensors, Appraisal appraisal) {
    return sensors.stream()
        .limit(SENSORS_IN_A_LINE)
        .map(
            sensor ->
                appraisal.label(sensor.signal()).name()
                    + " "
                    + Words.deviation(sensor.observed(), sensor.expected())
                    + (sensor.observed() == sensor.expected() ? "" : " expected"))
        .collect(Collectors.joining(", "));
  }

  static String plain(String text) {
    return text.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
  }

  private Alert first() {
    return message.alerts().get(0);
  }
}
