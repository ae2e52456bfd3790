package io.m2ad.edge.managed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.settings.Fields;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An input, or {@code republish}, or the proxy of either: settings that lead to a host. */
record Connection(Fields fields, ObjectNode json) {

  /** Those of a configuration. Each one's {@code json} is a part of {@code json}. */
  static List<Connection> allOf(Fields settings, ObjectNode json) {
    List<Connection> all = new ArrayList<>();
    List<Fields> inputs = settings.objects("inputs");
    for (int i = 0; i < inputs.size(); i++) {
      all.add(new Connection(inputs.get(i), (ObjectNode) json.path("inputs").path(i)));
    }
    if (json.path("republish") instanceof ObjectNode republish) {
      all.add(new Connection(settings.object("republish"), republish));
    }
    return all;
  }

  /** If it has a login of its own. */
  Optional<Connection> proxy() {
    return json.path("proxy") instanceof ObjectNode proxy
        ? Optional.of(new Connection(fields.object("proxy"), proxy))
        : Optional.empty();
  }

  /** All that see what it sends, by the field that names each. */
  Map<String, Address> addresses() {
    Map<String, Address> addresses = new LinkedHashMap<>();
    fields
        .parsed("url", url -> Address.of(url.strip()))
        .ifPresent(url -> addresses.put("url", url));
    fields
        .text("host")
        .ifPresent(
            host ->
                addresses.put(
                    "host",
                    Address.known(
                        host,
                        "modbus",
                        host.strip(),
                        null,
                        fields.whole("port", 1, 65_535).orElse(502L).intValue())));
    proxy()
        .map(proxy -> proxy.fields.text("url"))
        .orElseGet(() -> fields.text("proxy"))
        .ifPresent(url -> addresses.put("proxy", Address.of(url)));
    return addresses;
  }
}
