package io.m2ad.control.workflow.notifications;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.alert.Appraisal;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Alert;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A message as the JSON that each type of receiver takes. No user's text goes where it would be
 * read as markup.
 */
final class Formats {
  /**
   * Alertmanager resolves an alert of which it hears nothing for so long. A restart of ours takes
   * less.
   */
  private static final Duration FIRING_FOR = Duration.ofHours(1);

  /**
   * An end that lies ahead by Alertmanager's clock cannot shorten an alert, which then fires until
   * its earlier end. So its times are all this much behind ours.
   */
  private static final Duration CLOCK_MARGIN = Duration.ofMinutes(1);

  private static final Duration TEST_FIRING_FOR = Duration.ofMinutes(5);

  /** Slack's limit on a text is 3,000. */
  private static final int LONGEST_TEXT = 2900;

  private Formats() {}

  record Linked(@JsonUnwrapped Alert alert, @JsonUnwrapped Appraisal appraisal, String url) {}

  record Single(
      @JsonUnwrapped Alert alert, @JsonUnwrapped Appraisal appraisal, String title, String url) {}

  record Summary(
      String site,
      String sort,
      int firing,
      int resolved,
      String title,
      String url,
      List<Linked> alerts) {}

  /** CloudEvents 1.0, structured. */
  static Object cloudEvent(Wording words) {
    Message message = words.message();
    Alert first = message.alerts().get(0);
    boolean summary = message.form() == Message.Form.SUMMARY;
    return Map.of(
        "specversion",
        "1.0",
        "id",
        message.id(),
        "source",
        words.addresses().console(),
        "time",
        message.time(),
        "datacontenttype",
        "application/json",
        "type",
        "io.m2ad."
            + (message.form() == Message.Form.ALERT
                ? "alert." + first.state()
                : Fields.spelling(message.form())),
        "subject",
        summary ? message.site() : first.assetId().toString(),
        "data",
        summary
            ? new Summary(
                message.site(),
                Fields.spelling(message.sort()),
                message.firing(),
                message.resolved(),
                words.title(),
                words.link(),
                message.appraised().stream()
                    .map(
                        told ->
                            new Linked(told.alert(), told.appraisal(), words.linkOf(told.alert())))
                    .toList())
            : new Single(
                first, message.appraised().get(0).appraisal(), words.title(), words.link()));
  }

  /**
   * Labels are what never changes about an alert, so that a later message replaces an earlier one.
   */
  static Object alertmanager(Wording words, Instant now) {
    boolean test = words.message().form() == Message.Form.TEST;
    Instant past = now.minus(CLOCK_MARGIN);
    return words.message().appraised().stream()
        .map(
            told -> {
              Alert alert = told.alert();
              return Map.of(
                  "labels",
                      Map.of(
                          "alertname",
                          test
                              ? "M2adTest"
                              : OutageAlerts.isOne(alert)
                                  ? "M2adOutage"
                                  : alert.problem() == null ? "M2adAnomaly" : "M2adDataQuality",
                          "site",
                          alert.site(),
                          "asset",
                          alert.asset(),
                          "kind",
                          alert.kind(),
                          "alert_id",
                          alert.id()),
                  "annotations",
                      Map.of(
                          "summary",
                          test ? words.title() : Wording.headline(told),
                          "priority",
                          told.appraisal().priority().toString(),
                          "description",
                          String.join("\n", Wording.details(told))),
                  // Alertmanager refuses an end before the start, and a row may be stamped a
                  // little ahead.
                  "startsAt", alert.start().isAfter(past) ? past : alert.start(),
                  "endsAt",
                      alert.end() != null ? past : now.plus(test ? TEST_FIRING_FOR : FIRING_FOR),
                  "generatorURL", words.linkOf(alert));
            })
        .toList();
  }

  static Object slack(Wording words) {
    List<Object> blocks = new ArrayList<>();
    blocks.add(Map.of("type", "section", "text", slackText(words.title())));
    for (Wording.Line line : words.lines()) {
      blocks.add(
          Map.of(
              "type",
              "context",
              "elements",
              line.link() == null
                  ? List.of(slackText(line.text()))
                  : List.of(slackText(line.text()), slackLink(line.link(), "Open"))));
    }
    blocks.add(Map.of("type", "section", "text", slackLink(words.link(), "Open in m2ad")));
    return Map.of("text", slackEscaped(words.title()), "mrkdwn", false, "blocks", blocks);
  }

  /**
   * An Adaptive Card, as a Teams workflow takes it. A text run, unlike a text block, is not
   * Markdown.
   */
  static Object teams(Wording words) {
    List<Object> body = new ArrayList<>();
    body.add(
        Map.of(
            "type",
            "RichTextBlock",
            "inlines",
            List.of(Map.of("type", "TextRun", "text", words.title(), "weight", "Bolder"))));
    for (Wording.Line line : words.lines()) {
      Object run =
          line.link() == null
              ? Map.of("type", "TextRun", "text", line.text())
              : Map.of(
                  "type",
                  "TextRun",
                  "text",
                  line.text(),
                  "selectAction",
                  Map.of("type", "Action.OpenUrl", "url", line.link()));
      body.add(Map.of("type", "RichTextBlock", "inlines", List.of(run)));
    }
    return Map.of(
        "type",
        "message",
        "attachments",
        List.of(
            Map.of(
                "contentType",
                "application/vnd.microsoft.card.adaptive",
                "content",
                Map.of(
                    "type",
                    "AdaptiveCard",
                    "version",
                    "1.4",
                    "body",
                    body,
                    "actions",
                    List.of(
                        Map.of(
                            "type",
                            "Action.OpenUrl",
                            "title",
                            "Open in m2ad",
                            "url",
                            words.link()))))));
  }

  private static Object slackText(String text) {
    String escaped = slackEscaped(text);
    return Map.of(
        "type",
        "plain_text",
        "emoji",
        false,
        "text",
        escaped.substring(0, Math.min(LONGEST_TEXT, escaped.length())));
  }

  private static Object slackLink(String url, String label) {
    return Map.of("type", "mrkdwn", "text", "<" + slackEscaped(url) + "|" + label + ">");
  }

  private static String slackEscaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
