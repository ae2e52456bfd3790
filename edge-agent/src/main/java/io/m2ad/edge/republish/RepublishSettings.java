package io.m2ad.edge.republish;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Settings;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.MqttVersion;
import java.nio.file.Path;

/**
 * The plant's own broker, to which the site's conditions are passed on.
 *
 * @param topic what plain topics start with
 * @param group of Sparkplug's edge node
 */
public record RepublishSettings(
    Broker broker, MqttVersion version, Format format, String topic, String group, String node) {

  /** How the conditions are written. */
  public enum Format {
    PLAIN,
    SPARKPLUG
  }

  public static RepublishSettings from(Fields fields, Path base, String site, String source) {
    Format format = fields.choice("format", Format.class).orElse(Format.PLAIN);
    if (format == Format.PLAIN) {
      Settings.onlyBrokerAnd(fields, "mqttVersion", "format", "topic");
    } else {
      Settings.onlyBrokerAnd(fields, "mqttVersion", "format", "group", "node");
    }
    return new RepublishSettings(
        Settings.broker(fields, base),
        Settings.mqttVersion(fields),
        format,
        fields.parsed("topic", RepublishSettings::topic).orElse("m2ad/" + site),
        fields.parsed("group", RepublishSettings::id).orElse("m2ad-" + site),
        fields.parsed("node", RepublishSettings::id).orElse(source));
  }

  private static String topic(String topic) {
    if (topic.length() > 200
        || !topic.matches("(?!\\$|m2ad/v1(/|$))[^+#/\\p{Cntrl}]+(/[^+#/\\p{Cntrl}]+)*")) {
      throw new BadInputException(
          BadInputException.quote(topic)
              + " is not the start of a topic such as plant/health: it has no + or #, no empty"
              + " level, and does not start with $ or m2ad/v1");
    }
    return topic;
  }

  private static String id(String id) {
    if (!id.matches("[^+#/\\p{Cntrl}]{1,200}")) {
      throw new BadInputException(
          BadInputException.quote(id) + " is not a Sparkplug id, which has no +, # or /");
    }
    return id;
  }
}
