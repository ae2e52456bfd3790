package io.m2ad.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Zones;
import io.m2ad.core.settings.Fields;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The part of an agent's configuration that the server may keep. The server and the agent both hold
 * it to these rules; what depends on the gateway, the agent alone can judge.
 */
public final class ServerSettings {
  /** In characters. */
  public static final int LONGEST = 200_000;

  /** Each that is given takes the place of the one in the gateway's file. */
  public static final List<String> FIELDS =
      List.of(
          "interval",
          "localDay",
          "zone",
          "assets",
          "grace",
          "resendAfter",
          "silentAfter",
          "keepDelivered",
          "inputs",
          "republish");

  /** They hold a secret as text. So do most {@code headers}. */
  public static final List<String> SECRETS = List.of("password", "token", "authorization");

  /** They hold a private key, or name its file. */
  public static final List<String> KEYS = List.of("key", "privateKey", "userPrivateKey");

  /** Stands for a secret in the server's copy of a gateway's file. */
  public static final String WITHHELD = "SECRET-KEPT-ON-THE-GATEWAY";

  private static final List<String> TYPES =
      List.of("csv", "http", "modbus", "mqtt", "opcua", "sparkplug", "sql");
  private static final List<String> OWN =
      List.of(
          "site",
          "source",
          "broker",
          "dataDir",
          "metrics",
          "managed",
          "shareFile",
          "keepDeliveredMb");
  private static final Set<String> PLAIN_HEADERS =
      Set.of("accept", "accept-language", "content-type", "user-agent", "x-requested-with");
  private static final String SECRET_NAME =
      "[\\w.-]{0,40}(?:pass|pwd|token|secret|key|sig(?!nal)|auth|credential)[\\w.-]{0,40}|p|code";
  private static final Pattern SECRET_IN_URL =
      Pattern.compile(
          "(?i)(?<=[?&;:,(])((?:" + SECRET_NAME + ")\\s*=)(?!\\{next})(?:\\{[^}]*}|[^&;]*)");
  private static final Pattern LOGIN_IN_URL =
      Pattern.compile("(?<=://)[^/?#]*(?=@)|(?<=^jdbc:oracle:\\w{3,4}:)[^@]+(?=@)");
  private static final String BY_NAME =
      "secrets stay on the gateway; name one from managed.secrets in its file, as in \"%s: {secret:"
          + " NAME}\"";

  private ServerSettings() {}

  /** Throws {@link BadInputException}, which names the field. */
  public static void check(Fields settings) {
    for (String name : settings.names()) {
      if (OWN.contains(name)) {
        throw settings.error(name, "only the gateway's own file may set this");
      }
    }
    settings.only(FIELDS.toArray(String[]::new));
    settings.parsed("interval", Interval::parse);
    settings.parsed("zone", Zones::parse);
    settings.flag("localDay");
    Stream.of("grace", "resendAfter", "silentAfter", "keepDelivered")
        .forEach(name -> settings.parsed(name, Durations::parse));
    intervals(settings);
    if (settings.names().contains("inputs") && settings.objects("inputs").isEmpty()) {
      throw settings.error("inputs", "at least one input is required");
    }
    for (Fields input : settings.objects("inputs")) {
      String type = input.required("type", String::strip);
      if (!TYPES.contains(type)) {
        throw input.error(
            "type", BadInputException.quote(type) + " is not one of " + String.join(", ", TYPES));
      }
      input.parsed("asset", name -> AssetId.checked("asset", name));
      checkSecrets(input);
    }
    checkSecrets(settings.object("republish"));
  }

  /** Those under {@code assets}, by asset. */
  public static Map<String, Interval> intervals(Fields settings) {
    Fields assets = settings.object("assets");
    Map<String, Interval> intervals = new TreeMap<>();
    for (String asset : assets.names()) {
      Optional<String> fault = AssetId.fault("asset", asset);
      if (fault.isPresent()) {
        throw settings.error("assets", fault.get());
      }
      intervals.put(
          asset, assets.object(asset).only("interval").required("interval", Interval::parse));
    }
    return intervals;
  }

  private static void checkSecrets(Fields connection) {
    for (String name : Stream.concat(SECRETS.stream(), KEYS.stream()).toList()) {
      for (String local : List.of(name + "File", name + "Env")) {
        if (connection.names().contains(local)) {
          throw connection.error(local, BY_NAME.formatted(name));
        }
      }
      requireReference(connection, name);
    }
    Fields headers = connection.object("headers");
    for (String name : headers.names()) {
      if (isSecretHeader(name) || headers.scalar(name).isEmpty()) {
        requireReference(headers, name);
      }
    }
    Fields parameters = connection.object("parameters");
    for (String name : parameters.names()) {
      JsonNode value = parameters.toJson().path(name);
      if (isSecretParameter(name, value)) {
        requireReference(parameters, name);
      } else if (value.isObject()) {
        throw parameters.error(
            name, "only a parameter that is named as a key or a token takes a secret");
      }
    }
    if (connection.toJson().path("proxy").isObject()) {
      checkSecrets(connection.object("proxy"));
    }
    for (String name : List.of("url", "proxy")) {
      String url = connection.scalar(name).map(JsonNode::asText).orElse("");
      if (!withoutSecrets(url).equals(url) || url.contains(WITHHELD)) {
        throw connection.error(
            name, "it seems to hold a login, and " + BY_NAME.formatted("password"));
      }
    }
  }

  private static void requireReference(Fields fields, String name) {
    JsonNode value = fields.toJson().path(name);
    if (!value.isMissingNode() && !(value.size() == 1 && value.path("secret").isTextual())) {
      throw fields.error(name, BY_NAME.formatted(name));
    }
  }

  /** By its name. The token of a next page is none. */
  static boolean isSecretParameter(String name, JsonNode value) {
    return name.matches("(?i)" + SECRET_NAME) && !value.asText().equals("{next}");
  }

  static boolean isSecretHeader(String name) {
    return !PLAIN_HEADERS.contains(name.toLowerCase(Locale.ROOT));
  }

  /** An address without its login, and without parameters whose names suggest a secret. */
  static String withoutSecrets(String url) {
    return SECRET_IN_URL
        .matcher(LOGIN_IN_URL.matcher(url).replaceAll(WITHHELD))
        .replaceAll("$1" + WITHHELD);
  }
}
