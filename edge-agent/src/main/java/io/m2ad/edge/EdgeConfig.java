package io.m2ad.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.CannotListenException;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.series.Durations;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Zones;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.RowGrid;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Settings;
import io.m2ad.edge.input.Target;
import io.m2ad.edge.republish.RepublishSettings;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.GatewayState;
import io.m2ad.protocol.ServerSettings;
import io.m2ad.protocol.link.Broker;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The agent's YAML file.
 *
 * @param source this agent's name, unique at its site
 * @param days the zone whose calendar days daily rows hold; UTC for plain rows
 * @param grace how long after its end an interval waits for late readings
 * @param resendAfter how long a row waits for its receipt before it is first sent again
 * @param silentAfter how long the control plane may hear nothing from the agent; zero for ever
 * @param metrics where metrics and probes are served; null for nowhere
 * @param intervals of the assets whose rows are not {@code interval} apart
 * @param republish null if the site's conditions are not passed on
 * @param origin null unless it was read from a file
 */
public record EdgeConfig(
    String site,
    String source,
    Broker broker,
    Path dataDir,
    Interval interval,
    ZoneId days,
    Duration grace,
    Duration resendAfter,
    Duration silentAfter,
    @Nullable InetSocketAddress metrics,
    List<InputSettings> inputs,
    Map<String, Interval> intervals,
    Keep keep,
    @Nullable RepublishSettings republish,
    @Nullable Origin origin) {

  private static final Duration USUAL_REPORT_PAUSE = Duration.ofMinutes(1);
  private static final int REPORTS_BEFORE_SILENCE = 5;

  /** For how long, and in how much room, copies of delivered rows are kept. */
  record Keep(Duration length, long bytes) {
    static final Keep USUAL = new Keep(Duration.ofDays(7), 500L << 20);
  }

  public EdgeConfig(
      String site,
      String source,
      Broker broker,
      Path dataDir,
      Interval interval,
      ZoneId days,
      Duration grace,
      Duration resendAfter,
      Duration silentAfter,
      @Nullable InetSocketAddress metrics,
      List<InputSettings> inputs) {
    this(
        site,
        source,
        broker,
        dataDir,
        interval,
        days,
        grace,
        resendAfter,
        silentAfter,
        metrics,
        inputs,
        Map.of(),
        Keep.USUAL,
        null,
        null);
  }

  /** Relative paths in the file start from the file's folder. */
  public static EdgeConfig read(Path file) {
    return Fields.read(GatewayFile.YAML, file, fields -> new GatewayFile(fields, file).config());
  }

  static Path dataDir(Fields fields, Path base) {
    return fields.parsed("dataDir", base::resolve).orElse(base.resolve("edge-data"));
  }

  static EdgeConfig from(Fields fields, Path base, GatewayFile file) {
    fields.only(
        "site",
        "source",
        "broker",
        "dataDir",
        "interval",
        "localDay",
        "zone",
        "grace",
        "resendAfter",
        "silentAfter",
        "metrics",
        "inputs",
        "assets",
        "keepDelivered",
        "keepDeliveredMb",
        "republish",
        "managed",
        "shareFile");
    Settings.onlyBrokerAnd(fields.object("broker"));
    String site = fields.required("site", name -> AssetId.checked("site", name));
    String source = fields.required("source", name -> AssetId.checked("source", name));
    JsonNode json = fields.toJson();
    EdgeConfig config =
        new EdgeConfig(
            site,
            source,
            Settings.broker(fields.object("broker"), base),
            dataDir(fields, base),
            fields.parsed("interval", Interval::parse).orElse(Interval.HOUR),
            days(fields),
            fields.parsed("grace", Durations::parse).orElse(Duration.ofMinutes(1)),
            fields.parsed("resendAfter", Durations::parse).orElse(Duration.ofSeconds(15)),
            fields.parsed("silentAfter", Durations::parse).orElse(Duration.ofMinutes(10)),
            metrics(fields.object("metrics")),
            fields.objects("inputs").stream().map(input -> InputTypes.read(input, base)).toList(),
            ServerSettings.intervals(fields),
            new Keep(
                fields.parsed("keepDelivered", Durations::parse).orElse(Keep.USUAL.length),
                fields
                    .whole("keepDeliveredMb", 1, 1 << 20)
                    .map(size -> size << 20)
                    .orElse(Keep.USUAL.bytes)),
            json.hasNonNull("republish")
                ? RepublishSettings.from(fields.object("republish"), base, site, source)
                : null,
            new Origin(file, json, file.certificatesOf(json)));
    // One that the server configures may wait for its first inputs.
    if (config.inputs.isEmpty() && file.allowance == null) {
      throw fields.error("inputs", "at least one input is required");
    }
    if (config.resendAfter.toMillis() < 100) {
      throw fields.error("resendAfter", "it must be at least 100ms");
    }
    if (!config.silentAfter.isZero() && config.silentAfter.toSeconds() < 5) {
      throw fields.error("silentAfter", "it must be at least 5s, or 0s for no alert");
    }
    if (fields.flag("localDay").orElse(false)
        && !isWholeDays(config.interval)
        && config.intervals.values().stream().noneMatch(EdgeConfig::isWholeDays)) {
      throw fields.error("localDay", "it is for rows of whole days; give \"interval: 1d\"");
    }
    for (String asset : config.intervals.keySet()) {
      if (!config.mayFeed(asset)) {
        throw fields
            .object("assets")
            .error(
                asset,
                "no input feeds this asset; they feed " + String.join(", ", config.assets()));
      }
    }
    config.checkNames(fields);
    return config;
  }

  private static ZoneId days(Fields fields) {
    Optional<ZoneId> zone = fields.parsed("zone", Zones::parse);
    if (fields.flag("localDay").orElse(false)) {
      return zone.orElseThrow(
          () ->
              fields.error("localDay", "it needs the site's zone, as in \"zone: Europe/Berlin\""));
    }
    if (zone.isPresent()) {
      throw fields.error(
          "zone",
          "here it is only for \"localDay\"; the zone of a device's times belongs to its input");
    }
    return ZoneOffset.UTC;
  }

  private static boolean isWholeDays(Interval interval) {
    return interval.length().toSeconds() % Duration.ofDays(1).toSeconds() == 0;
  }

  RowGrid gridOf(String asset) {
    Interval own = intervals.getOrDefault(asset, interval);
    return new RowGrid(own.length().toMillis(), isWholeDays(own) ? days : ZoneOffset.UTC);
  }

  Duration reportEvery() {
    return silentAfter.isZero()
        ? USUAL_REPORT_PAUSE
        : Collections.min(
            List.of(USUAL_REPORT_PAUSE, silentAfter.dividedBy(REPORTS_BEFORE_SILENCE)));
  }

  /** What decides how an input reads. While that stays equal, the input can stay open. */
  Object definitionOf(InputSettings input) {
    return origin == null
        ? input
        : List.of(origin.settings().path("inputs").path(indexOf(input.name())), grace);
  }

  /** The inputs that an agent must open to come from another configuration to this one. */
  List<InputSettings> changedSince(EdgeConfig before) {
    List<Object> known = before.inputs.stream().map(before::definitionOf).toList();
    return inputs.stream().filter(input -> !known.contains(definitionOf(input))).toList();
  }

  String placeOf(String input) {
    return "inputs[%d] (%s)".formatted(indexOf(input), input);
  }

  private int indexOf(String input) {
    return inputs.stream().map(InputSettings::name).toList().indexOf(input);
  }

  /** After so long with no reading, no more is expected. */
  Duration quiet() {
    return grace.toSeconds() < 1 ? Duration.ofSeconds(1) : grace;
  }

  boolean mayFeed(String asset) {
    return inputs.stream().anyMatch(input -> input.findsAssets() || input.assets().contains(asset));
  }

  private static @Nullable InetSocketAddress metrics(Fields fields) {
    if (fields.only("port", "bind").names().isEmpty()) {
      return null;
    }
    String bind = fields.text("bind").orElse("127.0.0.1");
    InetSocketAddress address =
        new InetSocketAddress(
            bind,
            fields.whole("port", 1, 65_535).orElseThrow(() -> fields.missing("port")).intValue());
    if (address.isUnresolved()) {
      // A name is not found before the network is up.
      BadInputException fault =
          fields.error(
              "bind", BadInputException.quote(bind) + " is not an address of this machine");
      throw new CannotListenException(String.valueOf(fault.getMessage()), fault);
    }
    return address;
  }

  private void checkNames(Fields fields) {
    Set<String> names = new HashSet<>();
    Set<List<String>> signals = new HashSet<>();
    for (InputSettings input : inputs) {
      if (!names.add(input.name())) {
        throw fields.error(
            "inputs", input.name() + " is listed twice; if both are meant, give each a \"name\"");
      }
      for (Target target : input.targets()) {
        for (String name :
            Stream.concat(
                    Stream.of(target.signal()),
                    target.summaries().stream().map(summary -> summary.nameFor(target.signal())))
                .distinct()
                .toList()) {
          if (!signals.add(List.of(target.asset(), name))) {
            throw fields.error(
                "inputs",
                "%s has the signal %s twice"
                    .formatted(target.asset(), BadInputException.quote(name)));
          }
        }
      }
    }
  }

  List<String> assets() {
    return inputs.stream().flatMap(input -> input.assets().stream()).distinct().sorted().toList();
  }

  /** A check has names of its own, or it would push a running agent off its brokers. */
  String clientId(boolean checking) {
    return (checking ? "m2ad-check:" : "m2ad-edge:") + site + ":" + source;
  }

  /** For an input that connects while the one that it replaces still runs. */
  InputSettings.Context contextBeside(InputSettings input, GatewayState.ConfigurationId version) {
    return new InputSettings.Context(
        contextOf(input, false, Map.of()).clientId() + ":" + version.version(),
        dataDir,
        false,
        Map.of());
  }

  InputSettings.Context contextOf(
      InputSettings input, boolean checking, Map<String, byte[]> positions) {
    return new InputSettings.Context(
        clientId(checking) + ":" + Sha256.hex(input.name().getBytes(UTF_8)).substring(0, 8),
        dataDir,
        checking,
        positions);
  }
}
