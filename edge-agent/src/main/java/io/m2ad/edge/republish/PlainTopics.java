package io.m2ad.edge.republish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.io.DurableFiles;
import io.m2ad.protocol.Condition;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Retained messages: each asset's condition as JSON, its values one by one as text, and the agent's
 * status. The assets are listed in a file, so that one that left during a restart is cleared too.
 */
final class PlainTopics implements Dialect {
  private static final Logger LOG = LoggerFactory.getLogger(PlainTopics.class);

  /** For a screen, which cannot bind an empty message: that removes a retained one. */
  private static final String NONE = "none";

  private final String prefix;
  private final Path file;
  private final Map<String, Condition> shown = new HashMap<>();

  /** The start of the topics of each asset that may have retained messages. */
  private final Set<String> retained = new TreeSet<>();

  private Set<String> listed = Set.of();
  private String status = "";

  PlainTopics(String prefix, Path dataDir) {
    this.prefix = prefix + "/";
    this.file = dataDir.resolve("republished");
    try {
      retained.addAll(Files.exists(file) ? Files.readAllLines(file) : List.of());
      listed = Set.copyOf(retained);
    } catch (IOException e) {
      LOG.warn("{} cannot be read: {}", file, e.getMessage());
    }
  }

  @Override
  public List<String> filters() {
    return List.of();
  }

  @Override
  public void hear(Delivery delivery) {}

  @Override
  public Will will() {
    return farewell();
  }

  @Override
  public Will farewell() {
    return new Will(prefix + "_status", "offline".getBytes(UTF_8), true);
  }

  @Override
  public void forget() {
    shown.clear();
    status = "";
  }

  @Override
  public void publish(ConditionBoard board, MqttLink link) {
    Set<String> present = new HashSet<>();
    board
        .conditions()
        .forEach(
            (asset, condition) -> {
              String start = prefix + asset;
              present.add(start);
              retained.add(start);
              show(start, condition, shown.put(start, condition), link);
            });
    for (String start : List.copyOf(retained)) {
      if (!present.contains(start) && (shown.remove(start) != null || board.isWhole())) {
        retained.remove(start);
        link.offer(start + "/condition", new byte[0], true);
        Stream.of(Value.values())
            .forEach(value -> link.offer(start + "/" + value.spelling(), new byte[0], true));
      }
    }
    String now = board.isLive() ? "online" : "no-link";
    if (!now.equals(status)) {
      status = now;
      link.offer(farewell().topic(), now.getBytes(UTF_8), true);
    }
    list();
  }

  private static void show(
      String start, Condition condition, @Nullable Condition before, MqttLink link) {
    if (condition.equals(before)) {
      return;
    }
    link.offer(start + "/condition", Json.encode(condition), true);
    for (Value value : Value.values()) {
      if (before == null || !Objects.equals(value.of(before), value.of(condition))) {
        link.offer(
            start + "/" + value.spelling(),
            Objects.toString(value.of(condition), NONE).getBytes(UTF_8),
            true);
      }
    }
  }

  private void list() {
    if (!listed.equals(retained)) {
      listed = Set.copyOf(retained);
      try {
        DurableFiles.replace(file, String.join("\n", retained).getBytes(UTF_8));
      } catch (IOException e) {
        LOG.warn("{} cannot be written: {}", file, e.getMessage());
      }
    }
  }
}
