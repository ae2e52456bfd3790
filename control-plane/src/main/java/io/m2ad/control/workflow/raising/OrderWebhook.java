package io.m2ad.control.workflow.raising;

import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.workflow.notifications.Outbound;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a site's maintenance system is asked for a work order.
 *
 * @param url a secret, as are the values of the headers
 */
record OrderWebhook(
    String url,
    @Nullable String authorization,
    Map<String, String> headers,
    OrderTemplate template,
    NumberPlace numberAt) {
  /** The client sets these, or they have a field of their own. */
  private static final Set<String> RESERVED =
      Set.of(
          "authorization",
          "connection",
          "content-length",
          "expect",
          "host",
          "idempotency-key",
          "transfer-encoding",
          "upgrade");

  /** A secret that is left out stays as it was, but never goes to another address. */
  static OrderWebhook from(Fields fields, Optional<OrderWebhook> before) {
    fields.only("url", "authorization", "headers", "format", "template", "numberAt");
    String url =
        fields
            .parsed("url", Outbound::checkedUrl)
            .or(() -> before.map(OrderWebhook::url))
            .orElseThrow(() -> fields.missing("url"));
    Optional<OrderWebhook> same = before.filter(old -> old.url.equals(url));
    OrderTemplate.Format format =
        fields.choice("format", OrderTemplate.Format.class).orElse(OrderTemplate.Format.JSON);
    return new OrderWebhook(
        url,
        fields
            .parsed("authorization", Outbound::checkedHeader)
            .or(() -> same.map(OrderWebhook::authorization))
            .filter(value -> !value.isEmpty())
            .orElse(null),
        fields.names().contains("headers")
            ? headersOf(fields.object("headers"))
            : same.map(OrderWebhook::headers).orElse(Map.of()),
        fields.required("template", text -> OrderTemplate.checked(format, text)),
        fields.required("numberAt", NumberPlace::checked));
  }

  private static Map<String, String> headersOf(Fields given) {
    Map<String, String> headers = new TreeMap<>();
    for (String name : given.names()) {
      if (!name.matches("[\\w-]{1,100}")) {
        throw BadInputException.ofField(
            "headers", "a header's name has only letters, digits, hyphens and underscores");
      }
      if (RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
        throw given.error(name, "m2ad sets this header; give a login as \"authorization\"");
      }
      headers.put(name, given.required(name, Outbound::checkedHeader));
    }
    return headers;
  }

  OrderWebhookView view() {
    return new OrderWebhookView(
        URI.create(url).getAuthority(),
        authorization != null,
        List.copyOf(headers.keySet()),
        Fields.spelling(template.format()),
        template.text(),
        numberAt.text(),
        template.filled(field -> field.example),
        Revision.of(this));
  }

  /** A template may hold a login too, so it is only said to differ from that of {@code before}. */
  Map<String, String> forAudit(OrderWebhook before) {
    Map<String, String> fields =
        new TreeMap<>(Map.of("host", URI.create(url).getAuthority(), "numberAt", numberAt.text()));
    Map.<String, Function<OrderWebhook, @Nullable Object>>of(
            "url",
            OrderWebhook::url,
            "authorization",
            OrderWebhook::authorization,
            "headers",
            OrderWebhook::headers,
            "template",
            OrderWebhook::template)
        .forEach(
            (name, hidden) ->
                fields.put(
                    name,
                    Objects.equals(hidden.apply(this), hidden.apply(before))
                        ? "(hidden)"
                        : "(another)"));
    return fields;
  }

  @Override
  public String toString() {
    return "work orders to " + URI.create(url).getHost();
  }
}
