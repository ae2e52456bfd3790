package io.m2ad.control.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.ServerSettings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the file of an agent that is enrolled. */
public final class AgentFile {
  private static final YAMLMapper YAML =
      YAMLMapper.builder()
          .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
          .enable(
              YAMLGenerator.Feature.LITERAL_BLOCK_STYLE,
              YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
          .build();
  private static final String HEAD =
      """
      # This file holds a password: let only the agent read it. Relative paths start from its folder.
      # docs/reference/edge-inputs.md has the inputs. Try them with: m2ad edge --config FILE --check
      """;
  private static final String NO_INPUTS =
      "# The server does not know this agent's inputs. Copy the login below into the gateway's own"
          + " file.\n";
  private static final String SECRETS =
      "# The server never had the gateway's other secrets. Put each back where one is said to be"
          + " kept.\n";

  private AgentFile() {}

  /**
   * What an enrolment asks for.
   *
   * @param asset whose file the agent follows, in the place of {@code inputs}
   * @param managed whether the server may configure it, within {@code hosts} and {@code folders}
   * @param checked whether the agent must be new, and its inputs are checked and completed
   */
  public record Wishes(
      @Nullable Interval interval,
      @Nullable String asset,
      List<Map<String, Object>> inputs,
      boolean managed,
      List<String> hosts,
      List<String> folders,
      boolean checked) {
    public Wishes {
      if (asset != null && !inputs.isEmpty()) {
        throw BadInputException.ofField(
            "asset",
            "is for the one input that is written if you give none; name the asset in each of your"
                + " inputs");
      }
      if (!managed && !(hosts.isEmpty() && folders.isEmpty())) {
        throw BadInputException.ofField(
            hosts.isEmpty() ? "folders" : "hosts", "is for an agent with \"managed\": true");
      }
    }

    boolean areEmpty() {
      return interval == null && asset == null && inputs.isEmpty() && !managed;
    }

    ObjectNode appliedTo(ObjectNode known) {
      ObjectNode settings = known.deepCopy();
      if (interval != null) {
        settings.put("interval", interval.toString());
      }
      if (asset != null) {
        followFileOf(asset, settings);
      } else if (!inputs.isEmpty()) {
        settings.set("inputs", tree(inputs));
      }
      if (managed) {
        ObjectNode section = objectIn(settings, "managed");
        Map.of("hosts", hosts, "folders", folders)
            .forEach(
                (name, list) -> {
                  if (!list.isEmpty() || !section.has(name)) {
                    list.forEach(section.putArray(name)::add);
                  }
                });
      }
      return settings;
    }
  }

  /**
   * An agent that has never reported, and of which nothing is known, follows a file of its name.
   */
  static String of(Agents.Agent agent, String password, ObjectNode settings, Addresses addresses) {
    String source = agent.report().source();
    ObjectNode file = YAML.createObjectNode().put("site", agent.site()).put("source", source);
    file.putObject("broker");
    file.setAll(settings.deepCopy().remove(List.of("site", "source")));
    ObjectNode broker = objectIn(file, "broker");
    boolean isNew = !broker.has("url");
    broker.put("url", broker.path("url").asText(addresses.broker()));
    broker.remove(List.of("passwordFile", "passwordEnv"));
    broker.put("username", requireNonNull(agent.login()).username()).put("password", password);
    addresses.brokerTrust().filter(any -> isNew).ifPresent(trust -> broker.put("trust", trust));
    if (agent.heardAt() == null) {
      file.put("interval", file.path("interval").asText(Interval.HOUR.toString()));
      if (!file.has("inputs") && !file.has("managed")) {
        followFileOf(source, file);
      }
    }
    String text = text(file);
    return HEAD
        + (file.has("inputs") || agent.report().assets().isEmpty() ? "" : NO_INPUTS)
        + (text.contains(ServerSettings.WITHHELD) ? SECRETS : "")
        + text;
  }

  private static void followFileOf(String asset, ObjectNode settings) {
    settings
        .putArray("inputs")
        .addObject()
        .put("type", "csv")
        .put("path", asset + ".csv")
        .put("asset", asset);
  }

  private static ObjectNode objectIn(ObjectNode parent, String name) {
    return parent.path(name) instanceof ObjectNode child ? child : parent.putObject(name);
  }

  static JsonNode tree(List<Map<String, Object>> inputs) {
    return YAML.valueToTree(inputs);
  }

  static Fields parse(String yaml) {
    return Fields.parse(YAML, yaml.getBytes(UTF_8));
  }

  static String text(JsonNode settings) {
    try {
      return YAML.writeValueAsString(settings);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a tree can always be written", e);
    }
  }
}
