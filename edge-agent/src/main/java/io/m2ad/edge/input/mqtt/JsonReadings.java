package io.m2ad.edge.input.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TimeReader;
import io.m2ad.edge.input.Reading;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds values, times and qualities in JSON messages. */
final class JsonReadings {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final Pattern GOOD = Pattern.compile("good.*|ok|true|valid|192");

  private final ReadOptions options;
  private final TimeReader times;

  /** A message's signals mostly share one time. */
  private String lastText = "";

  private long lastTime = Reading.NOW;

  JsonReadings(ReadOptions options) {
    this.options = options;
    this.times = new TimeReader(options);
  }

  JsonNode parse(byte[] payload) {
    try {
      return JSON.readTree(payload);
    } catch (IOException e) {
      throw new BadInputException(
          BadInputException.quote(new String(payload, UTF_8)) + " is not JSON", e);
    }
  }

  /** Empty if the message says nothing of the signal. {@code current} passes over its time. */
  Optional<Reading> read(
      JsonNode message, MqttSettings.Mapping mapping, Reading.Kind kind, boolean current) {
    JsonNode value = mapping.pointer() == null ? message : message.at(mapping.pointer());
    if (value.isMissingNode()) {
      return Optional.empty();
    }
    if (value.isContainerNode()) {
      throw new BadInputException(
          "the pointer of %s leads to a list or an object, and not to a value"
              .formatted(mapping.target().signal()));
    }
    long time =
        mapping.time() == null || current
            ? Reading.NOW
            : timeOf(message.at(mapping.time()), mapping);
    boolean good = mapping.quality() == null || isGood(message.at(mapping.quality()));
    return Optional.of(
        Reading.of(
            mapping.target(),
            kind,
            time,
            !good
                ? null
                : value.isNumber() ? value.numberValue() : value.isNull() ? null : value.asText()));
  }

  private boolean isGood(JsonNode quality) {
    String code = quality.asText().toLowerCase(Locale.ROOT);
    return quality.isMissingNode()
        || (options.good().isEmpty()
            ? GOOD.matcher(code).matches()
            : options.good().contains(code));
  }

  private long timeOf(JsonNode time, MqttSettings.Mapping mapping) {
    String text =
        time.isNumber() && Double.isFinite(time.doubleValue())
            ? time.decimalValue().toPlainString()
            : time.asText();
    if (text.isEmpty()) {
      throw new BadInputException("the message has no time at " + mapping.time());
    }
    if (!text.equals(lastText)) {
      lastTime = times.millisOf(text);
      lastText = text;
    }
    return lastTime;
  }
}
