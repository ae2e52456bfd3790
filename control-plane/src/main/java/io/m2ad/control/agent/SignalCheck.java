package io.m2ad.control.agent;

import static io.m2ad.control.agent.InputCheck.like;
import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.RowsMessage;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The part of {@link InputCheck} that is about the signals of one agent's inputs. */
final class SignalCheck {
  static final Function<String, String> POINTER =
      like("(/.*)?", "a place in JSON, such as /motor/current");

  private static final Function<String, String> NAME =
      like(
          "\\P{Cntrl}{1,%d}".formatted(RowsMessage.LONGEST_TEXT - "-mean".length()),
          "a signal's name; it is empty or too long");
  private static final Function<String, String> NODE =
      like(
          "(svr=\\d+;)?(ns=\\d+;|nsu=[^;]+;)?(i=\\d+|[sgb]=.+)",
          "a node such as ns=2;s=Pump.Current");
  private static final Function<String, String> TOPIC =
      like(
          "(\\+|[^+#/]*+)(/(\\+|[^+#/]*+)){0,100}",
          "one topic; a level may be +, and # is not allowed");
  private static final Function<String, String> SPARKPLUG_ID =
      like("[^+#/\\p{Cntrl}]{0,200}", "a Sparkplug id, which has no +, # or /");
  private static final List<String> BANKS = List.of("holding", "input", "coil", "discrete");

  /** Each is an asset and one of its signals. */
  private final Set<List<String>> named = new HashSet<>();

  void check(String type, Fields input) {
    if (type.equals("csv") && input.toJson().path("signals").isObject()) {
      // The short form, from columns to names.
      input.required("asset", String::strip);
      return;
    }
    List<Fields> signals = input.objects("signals");
    boolean findsAssets = input.text("machineColumn").isPresent();
    if (signals.isEmpty()) {
      if (List.of("opcua", "modbus", "mqtt").contains(type)) {
        throw input.error("signals", "add at least one signal");
      }
      if (!findsAssets) {
        input.required("asset", String::strip);
      }
      if (type.equals("sparkplug")) {
        checkSender(input, input);
      }
    }
    Set<String> places = new HashSet<>();
    for (Fields signal : signals) {
      Optional<String> usualName = checkPlace(type, signal, input);
      String name =
          signal
              .parsed("signal", NAME)
              .or(() -> usualName)
              .orElseThrow(() -> signal.missing("signal"));
      if (List.of("csv", "sql", "http").contains(type) && !places.add(usualName.orElseThrow())) {
        throw signal.error(
            signal.text("tag").isPresent() ? "tag" : "column",
            quote(usualName.orElseThrow()) + " is listed twice");
      }
      if (signal.number("scale", -1e15, 1e15).orElse(1.0) == 0) {
        throw signal.error("scale", "0 would make every reading the same");
      }
      signal.number("offset", -1e15, 1e15);
      if (findsAssets
          || either(signal, input, "topic").text("topic").orElse("").contains("{asset}")) {
        continue;
      }
      String asset =
          either(signal, input, "asset")
              .required("asset", given -> AssetId.checked("asset", given));
      if (!named.add(List.of(asset, name))) {
        throw signal.error(
            "signal",
            "%s has a signal %s already; give this one another name".formatted(asset, quote(name)));
      }
    }
  }

  /** Checks where a signal is, and gives the name that it has if it is given none. */
  private static Optional<String> checkPlace(String type, Fields signal, Fields input) {
    switch (type) {
      case "csv" -> {
        return Optional.of(signal.required("column", NAME));
      }
      case "opcua" -> signal.required("node", NODE);
      case "modbus" -> checkRegister(signal);
      case "mqtt" -> {
        (input.text("topic").isPresent() ? either(signal, input, "topic") : signal)
            .required("topic", TOPIC);
        signal.parsed("pointer", POINTER);
        signal.parsed("time", POINTER);
        return signal.text("field");
      }
      case "sparkplug" -> {
        checkSender(signal, input);
        return Optional.of(signal.required("metric", NAME));
      }
      default -> {
        if (signal.text("tag").isPresent() == signal.text("column").isPresent()) {
          throw signal.error("tag", "give either the signal's tag or its column");
        }
        return signal.parsed("tag", NAME).or(() -> signal.parsed("column", NAME));
      }
    }
    return Optional.empty();
  }

  private static void checkSender(Fields signal, Fields input) {
    either(signal, input, "group").required("group", SPARKPLUG_ID);
    either(signal, input, "node").required("node", SPARKPLUG_ID);
    either(signal, input, "device").parsed("device", SPARKPLUG_ID);
  }

  private static void checkRegister(Fields signal) {
    List<String> banks =
        BANKS.stream().filter(bank -> signal.whole(bank, 0, 65_535).isPresent()).toList();
    if (banks.size() != 1) {
      throw signal.error("holding", "give one register's address, counted from 0");
    }
    if (List.of("coil", "discrete").contains(banks.get(0)) && signal.text("format").isPresent()) {
      throw signal.error("format", "a coil or a discrete input is one bit, and has no format");
    }
  }

  /** The signal if it has that field, and else its input. */
  private static Fields either(Fields signal, Fields input, String name) {
    return signal.names().contains(name) ? signal : input;
  }
}
