package io.m2ad.control.workflow.notifications;

import io.m2ad.control.platform.config.Addresses;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a message says if it is not that alerts have fired or resolved.
 *
 * @param type of its CloudEvent, after {@code io.m2ad.}
 * @param subject the site or asset that it is about
 * @param lines at most 48 with text, as Slack takes 50 blocks
 * @param path of its page in the console
 * @param facts for programs
 */
public record Bulletin(
    String type,
    String subject,
    String title,
    List<Line> lines,
    String path,
    Map<String, ?> facts) {

  /** {@code path} is that of a page about this line, if there is one. */
  public record Line(String text, @Nullable String path) {
    /** Parts a mail. A chat has no empty lines. */
    public static final Line BREAK = new Line("", null);
  }

  Bulletin forAChat() {
    return new Bulletin(
        type,
        subject,
        title,
        lines.stream().filter(line -> !line.equals(Line.BREAK)).toList(),
        path,
        facts);
  }

  List<Wording.Line> linesAt(Addresses addresses) {
    return lines.stream()
        .map(
            line ->
                new Wording.Line(
                    Wording.plain(line.text),
                    line.path == null ? null : addresses.console() + line.path))
        .toList();
  }

  /** CloudEvents 1.0, structured. */
  Object cloudEvent(Message message, Addresses addresses) {
    Map<String, Object> data = new LinkedHashMap<>(facts);
    data.put("title", title);
    data.put("url", addresses.console() + path);
    return Map.of(
        "specversion",
        "1.0",
        "id",
        message.id(),
        "source",
        addresses.console(),
        "time",
        message.time(),
        "datacontenttype",
        "application/json",
        "type",
        "io.m2ad." + type,
        "subject",
        subject,
        "data",
        data);
  }
}
