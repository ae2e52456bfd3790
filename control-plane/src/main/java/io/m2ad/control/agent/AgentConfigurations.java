package io.m2ad.control.agent;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Deed;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AgentInstructions;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.GatewayState.ConfigurationId;
import io.m2ad.protocol.ServerSettings;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each agent's configuration with its versions, and a copy of the gateway's own file. */
@Singleton
public final class AgentConfigurations {
  /** Leaves room for more, whatever an agent reports. */
  private static final int LAST_ADOPTED = 1_000_000;

  private final Database db;
  private final Changes changes;
  private final Agents agents;
  private final Assets assets;
  private final Clock clock;

  AgentConfigurations(Database db, Changes changes, Agents agents, Assets assets, Clock clock) {
    this.db = db;
    this.changes = changes;
    this.agents = agents;
    this.assets = assets;
    this.clock = clock;
  }

  /**
   * {@code revision} is the newest version that its author has seen, 0 for none; null to overwrite.
   */
  public ConfigurationVersion add(
      String site,
      String source,
      String yaml,
      String author,
      @Nullable String note,
      @Nullable String revision) {
    Fields settings = AgentFile.parse(yaml);
    ServerSettings.check(settings);
    return db.write(
        () -> {
          Agents.Agent agent = agents.lock(site, source);
          int newest = Objects.requireNonNullElse(agent.newestVersion(), 0);
          Revision.check(Integer.toString(newest), revision);
          Optional<ObjectNode> file = fileOf(agent);
          ObjectNode whole =
              file.orElseGet(JsonNodeFactory.instance::objectNode).setAll(settings.toJson());
          IntervalCheck.check(Fields.of(whole), file.isPresent(), intervalsAt(site));
          int version =
              1 + Math.max(newest, unknownRunning(agent).map(ConfigurationId::version).orElse(0));
          insert(agent, version, yaml, author, note);
          changes.record(new Deed("version " + version));
          changes.record(new AgentEvent.Configured(site, source));
          return get(site, source, version);
        });
  }

  /** The newest version with other inputs, as the text of the next. */
  public String withInputs(Agents.Agent agent, List<Map<String, Object>> inputs) {
    ObjectNode whole = newestWhole(agent);
    JsonNode intervals = whole.path("assets").deepCopy();
    Set<String> dropped = IntervalCheck.assetsOf(whole);
    whole.set("inputs", AgentFile.tree(inputs));
    InputCheck.check(Fields.of(whole));
    // The agent refuses an interval for an asset that it does not feed.
    dropped.removeAll(IntervalCheck.assetsOf(whole));
    if (whole.path("assets") instanceof ObjectNode own) {
      own.remove(dropped);
    }
    if (fileOf(agent).isPresent()) {
      keepIntervals(agent.site(), whole);
    }
    ObjectNode next = newest(agent).set("inputs", whole.get("inputs"));
    if (!whole.path("assets").equals(intervals)) {
      next.set("assets", whole.get("assets"));
    }
    return AgentFile.text(next);
  }

  public EditableInputs inputsOf(Agents.Agent agent) {
    return EditableInputs.of(newestWhole(agent), fileOf(agent).isPresent());
  }

  void keepIntervals(String site, ObjectNode whole) {
    IntervalCheck.keepStored(whole, intervalsAt(site));
  }

  private Function<String, Optional<Interval>> intervalsAt(String site) {
    return asset -> assets.find(new AssetId(site, asset)).map(Asset::interval);
  }

  private ObjectNode newest(Agents.Agent agent) {
    return latest(agent, 1).stream()
        .findFirst()
        .flatMap(version -> readable(version.yaml()))
        .orElseGet(JsonNodeFactory.instance::objectNode);
  }

  private ObjectNode newestWhole(Agents.Agent agent) {
    return fileOf(agent).orElseGet(JsonNodeFactory.instance::objectNode).setAll(newest(agent));
  }

  private void insert(
      Agents.Agent agent, int version, String yaml, String author, @Nullable String note) {
    db.execute(
        "INSERT INTO agent_configurations (agent_id, version, digest, yaml, author, note,"
            + " created_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
        agent.key(),
        version,
        GatewayState.digestOf(yaml),
        yaml,
        author,
        note,
        clock.millis());
    agents.changed(agent.site(), agent.report().source());
  }

  public ConfigurationVersion get(String site, String source, int version) {
    return where(agents.get(site, source), "version = ?", version).stream()
        .findFirst()
        .orElseThrow(
            () -> ApiException.notFound("the agent's configuration has no version " + version));
  }

  public List<ConfigurationVersion> after(Agents.Agent agent, long version, int most) {
    return where(agent, "version > ? ORDER BY version LIMIT ?", version, most);
  }

  /** The newest first. */
  public List<ConfigurationVersion> latest(Agents.Agent agent, int most) {
    return where(agent, "version > 0 ORDER BY version DESC LIMIT ?", most);
  }

  /** What an edit starts from: the newest version, or else the gateway's own settings. */
  public String draft(Agents.Agent agent) {
    return latest(agent, 1).stream()
        .findFirst()
        .map(ConfigurationVersion::yaml)
        .or(() -> fileOf(agent).map(file -> AgentFile.text(file.retain(ServerSettings.FIELDS))))
        .orElse("");
  }

  /**
   * The gateway's file with the last version that has run. One that it has not accepted is left
   * out, or a new file would carry it past the gateway's lists.
   */
  ObjectNode wholeOf(Agents.Agent agent) {
    ObjectNode whole = fileOf(agent).orElseGet(JsonNodeFactory.instance::objectNode);
    where(agent, "has_run ORDER BY version DESC LIMIT 1").stream()
        .filter(version -> version.refusal() == null)
        .forEach(version -> readable(version.yaml()).ifPresent(whole::setAll));
    return whole;
  }

  /** Takes what a report says of the agent's configuration. */
  void note(Agents.Agent agent, GatewayState gateway) {
    GatewayState.ConfigurationTexts texts = gateway.texts();
    if (texts != null && texts.file() != null) {
      keepFile(agent, texts.file());
    }
    String running = texts == null ? null : texts.running();
    if (running != null) {
      // After a restore, an older version must not take the place of the one that works.
      unknownRunning(agent)
          .filter(id -> id.equals(ConfigurationId.of(id.version(), running)))
          .ifPresent(
              id ->
                  insert(
                      agent,
                      id.version(),
                      running,
                      "m2ad",
                      "taken from the gateway, as the server did not have it"));
    }
    if (gateway.refused() != null) {
      setRefusal(agent, gateway.refused().id(), gateway.refused().cause());
    }
    if (gateway.running() != null) {
      setRefusal(agent, gateway.running(), null);
      db.execute(
          "UPDATE agent_configurations SET has_run = TRUE WHERE agent_id = ? AND version = ? AND"
              + " digest = ?",
          agent.key(),
          gateway.running().version(),
          gateway.running().digest());
    }
  }

  private void setRefusal(Agents.Agent agent, ConfigurationId id, @Nullable String cause) {
    db.execute(
        "UPDATE agent_configurations SET refusal = ? WHERE agent_id = ? AND version = ? AND digest"
            + " = ?",
        cause,
        agent.key(),
        id.version(),
        id.digest());
  }

  void keepFile(Agents.Agent agent, String yaml) {
    db.execute(
        "INSERT INTO agent_files (agent_id, digest, yaml) VALUES (?, ?, ?) ON CONFLICT (agent_id)"
            + " DO UPDATE SET digest = excluded.digest, yaml = excluded.yaml",
        agent.key(),
        GatewayState.digestOf(yaml),
        yaml);
  }

  boolean lacksTexts(Agents.Agent agent, GatewayState gateway) {
    return unknownRunning(agent).isPresent()
        || (gateway.fileDigest() != null
            && db.select(
                    "SELECT 1 FROM agent_files WHERE agent_id = ? AND digest = ?",
                    agent.key(),
                    gateway.fileDigest())
                .mapTo(Integer.class)
                .findOne()
                .isEmpty());
  }

  /** Null if the agent has had the newest. */
  AgentInstructions.@Nullable Configuration next(Agents.Agent agent, GatewayState gateway) {
    if (agent.newestVersion() == null || unknownRunning(agent).isPresent()) {
      return null;
    }
    ConfigurationVersion newest = latest(agent, 1).get(0);
    AgentInstructions.Configuration next =
        new AgentInstructions.Configuration(newest.version(), newest.yaml());
    boolean refused = gateway.refused() != null && gateway.refused().id().equals(next.id());
    return refused || next.id().equals(gateway.running()) || next.id().equals(gateway.trying())
        ? null
        : next;
  }

  private static Optional<ConfigurationId> unknownRunning(Agents.Agent agent) {
    return Optional.ofNullable(agent.runningVersion())
        .filter(
            id ->
                id.version() > Objects.requireNonNullElse(agent.newestVersion(), 0)
                    && id.version() <= LAST_ADOPTED);
  }

  private Optional<ObjectNode> fileOf(Agents.Agent agent) {
    return db.select("SELECT yaml FROM agent_files WHERE agent_id = ?", agent.key())
        .mapTo(String.class)
        .findOne()
        .flatMap(AgentConfigurations::readable);
  }

  /** What came from a gateway may be anything, and must not stand in the way of a new login. */
  private static Optional<ObjectNode> readable(String yaml) {
    try {
      return Optional.of(AgentFile.parse(yaml).toJson());
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  private List<ConfigurationVersion> where(Agents.Agent agent, String condition, Object... values) {
    return db.select(
            "SELECT * FROM agent_configurations WHERE agent_id = ? AND " + condition,
            Stream.concat(Stream.of(agent.key()), Stream.of(values)).toArray())
        .map((row, context) -> ConfigurationVersion.of(row, agent))
        .list();
  }
}
