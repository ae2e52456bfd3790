package io.m2ad.control.agent;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.series.Zones;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.link.Broker;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Refuses the mistakes in an agent's inputs that show without the gateway. It knows the fields of
 * the console's form, and leaves all others to the agent.
 */
final class InputCheck {
  private static final String HOST = "([\\w.-]+|\\[[\\da-fA-F:.]+])(:\\d{1,5})?";
  private static final Pattern SPAN =
      Pattern.compile("(?is)(?=.*(?<!:):from\\b)(?=.*(?<!:):to\\b).*");
  private static final Pattern SELECT =
      Pattern.compile("(?is)(?:[\\s(]|--[^\\n]*|/\\*.*?\\*/)*+(select|with)\\b.*");

  private InputCheck() {}

  /** Throws {@link BadInputException}, which names the field. */
  static void check(Fields settings) {
    Set<List<String>> names = new HashSet<>();
    SignalCheck signals = new SignalCheck();
    for (Fields input : settings.objects("inputs")) {
      String type = input.required("type", String::strip);
      input.parsed("asset", name -> AssetId.checked("asset", name));
      input.parsed("zone", Zones::parse);
      String place = checkAddress(type, input);
      signals.check(type, input);
      if (!names.add(input.text("name").map(List::of).orElse(List.of(type, place)))) {
        throw input.error(
            "name",
            "the agent could not tell this input from an earlier one; give it a name of its own");
      }
    }
  }

  /** Gives what the agent makes the input's name of, if it has none. */
  private static String checkAddress(String type, Fields input) {
    String asset = input.text("asset").orElse("") + " ";
    return switch (type) {
      case "csv" -> asset + input.required("path", InputCheck::path);
      case "opcua" ->
          asset
              + input.required(
                  "url",
                  like(
                      "opc\\.tcp://"
                          + "([A-Za-z0-9.-]+|\\[[\\da-fA-F:.]+])(:\\d{1,5})?"
                          + "(/[\\w./%-]*)?",
                      "an address such as opc.tcp://plc-1:4840"));
      case "modbus" -> modbus(input);
      case "mqtt" -> input.required("url", Broker::checkedUrl) + ofFirstSignal(input, "topic");
      case "sparkplug" ->
          input.required("url", Broker::checkedUrl)
              + ofFirstSignal(input, "group", "node", "device");
      case "sql" -> asset + sql(input);
      case "http" -> asset + http(input);
      default ->
          throw input.error(
              "type",
              quote(type) + " is not one of csv, http, modbus, mqtt, opcua, sparkplug, sql");
    };
  }

  private static String path(String path) {
    if (path.isBlank()) {
      throw new BadInputException("give a file or a folder");
    }
    if (path.matches("(?s).*[*?].*[/\\\\].*")) {
      throw new BadInputException("only a file's name may have * or ?, and not its folder");
    }
    return path.strip();
  }

  private static String modbus(Fields input) {
    String host =
        input.required(
            "host",
            like(
                "[\\w.-]+|[\\da-fA-F]*:[\\da-fA-F]*:[\\da-fA-F:.]*",
                "a host's name or address; the port has a field of its own"));
    input.whole("unitId", 0, 255);
    String unit = ofFirstSignal(input, "unitId");
    return "%s:%d%s"
        .formatted(host, input.whole("port", 1, 65_535).orElse(502L), unit.isBlank() ? " 1" : unit);
  }

  private static String sql(Fields input) {
    // No refusal repeats the address, since it may hold a password.
    String url = input.required("url", String::strip);
    if (!url.matches("jdbc:[\\w-]+:.+")) {
      throw input.error(
          "url", "it is not a JDBC address such as jdbc:postgresql://historian:5432/plant");
    }
    if (url.matches("(?i).*([?&;](password|pwd)=|://[^/?;]*:[^/?;]*@).*")) {
      throw input.error("url", "it holds a password, which has a field of its own");
    }
    input.required("driver", String::strip);
    String query = input.required("query", String::strip);
    if (!SELECT.matcher(query).matches()) {
      throw input.error("query", "the agent only reads, so give a SELECT");
    }
    if (!SPAN.matcher(query).matches()) {
      throw input.error(
          "query", "it needs both :from and :to, as in WHERE time >= :from AND time < :to");
    }
    checkStart(input);
    return url.replaceFirst("[?;].*", "");
  }

  private static String http(Fields input) {
    String url = input.required("url", String::strip);
    if (!url.matches("https?://" + HOST + "([/?].*)?")) {
      throw input.error(
          "url",
          "it is not an address such as https://historian/api/readings, with no login in it");
    }
    input.parsed("rows", SignalCheck.POINTER);
    if (input.text("rows").isPresent() && input.text("format").equals(Optional.of("csv"))) {
      throw input.error("rows", "it points into JSON, and the answer is CSV; leave it empty");
    }
    checkStart(input);
    return url.replaceFirst("\\?.*", "");
  }

  private static void checkStart(Fields input) {
    String from = input.text("from").orElse("0s").strip();
    if (from.matches("\\d+ ?[a-z]+|P.*")) {
      input.parsed("from", Durations::parse);
      return;
    }
    try {
      LocalDate.parse(from.replaceFirst("T.*", ""));
    } catch (DateTimeParseException e) {
      throw input.error(
          "from", quote(from) + " is not a date such as 2026-01-31, or a length such as 365d");
    }
  }

  private static String ofFirstSignal(Fields input, String... names) {
    Fields first = input.objects("signals").stream().findFirst().orElse(input);
    return Stream.of(names)
        .map(name -> " " + first.text(name).or(() -> input.text(name)).orElse(""))
        .collect(Collectors.joining());
  }

  /** Takes text of that form, and says of any other that it is not {@code what}. */
  static Function<String, String> like(String form, String what) {
    return text -> {
      if (!text.strip().matches(form)) {
        throw new BadInputException(quote(text) + " is not " + what);
      }
      return text.strip();
    };
  }
}
