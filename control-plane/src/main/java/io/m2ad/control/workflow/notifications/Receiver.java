package io.m2ad.control.workflow.notifications;

import io.m2ad.control.asset.Asset;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.settings.Fields;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where notifications go, and which.
 *
 * @param url null for e-mail
 * @param secret signs a webhook; null for other types
 * @param authorization sent as the header of that name
 * @param routes an alert that any of them takes is sent; with none, all are
 */
record Receiver(
    Type type,
    @Nullable String url,
    List<String> to,
    @Nullable String secret,
    @Nullable String authorization,
    List<Route> routes,
    Audience audience) {
  Receiver {
    // Release 0.1.0 stored none.
    audience = Objects.requireNonNullElse(audience, Audience.USUAL);
  }

  private static final String SECRET_PREFIX = "whsec_";
  private static final Pattern SECRET =
      Pattern.compile(
          SECRET_PREFIX + "([A-Za-z0-9+/]{4}){8,21}([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?");
  private static final Pattern ADDRESS =
      Pattern.compile("[\\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9.-]{1,255}");

  enum Type {
    WEBHOOK,
    ALERTMANAGER,
    EMAIL,
    SLACK,
    TEAMS
  }

  /**
   * A secret that is left out stays as it was, but an authorization never goes to another address.
   */
  static Receiver from(Fields fields, Optional<Receiver> before) {

    Type type = fields.choice("type", Type.class).orElseThrow(() -> fields.missing("type"));
    List<Route> routes = fields.objects("routes").stream().map(Route::from).toList();
    Audience audience = Audience.from(fields, type);
    if (type == Type.EMAIL) {
      List<String> to =
          fields
              .only("type", "to", "routes", "topics", "assignee", "escalateAfter")
              .list("to", Receiver::address);
      if (to.isEmpty()) {
        throw fields.missing("to");
      }
      return new Receiver(type, null, to, null, null, routes, audience);
    }
    fields.only(
        Stream.concat(
                Stream.of(
                    "type",
                    "url",
                    "authorization",
                    "routes",
                    "topics",
                    "assignee",
                    "escalateAfter"),
                Stream.of("secret").filter(any -> type == Type.WEBHOOK))
            .toArray(String[]::new));
    String url = fields.required("url", Outbound::checkedUrl);
    String secret =
        type != Type.WEBHOOK
            ? null
            : fields
                .parsed("secret", Receiver::checkedSecret)
                .or(() -> before.map(Receiver::secret))
                .orElseGet(
                    () -> SECRET_PREFIX + Base64.getEncoder().encodeToString(Secrets.bytes(32)));
    String authorization =
        fields
            .parsed("authorization", Outbound::checkedHeader)
            .or(() -> before.filter(old -> url.equals(old.url)).map(Receiver::authorization))
            .filter(value -> !value.isEmpty())
            .orElse(null);
    return new Receiver(type, url, List.of(), secret, authorization, routes, audience);
  }

  /** Whether it is told again when this alert's priority has risen. */
  boolean followsPriorityOf(AppraisedAlert alert) {
    return audience.wants(Audience.Topic.ALERTS)
        && routes.stream().anyMatch(route -> route.leastPriority() != null && route.takes(alert));
  }

  /** Whether it is told when this alert fires and resolves. */
  boolean takes(AppraisedAlert alert) {
    return audience.wants(Audience.Topic.ALERTS) && covers(alert);
  }

  /** One that has only asked for some kinds of alert is not told of models. */
  boolean takesProposalsOf(Asset asset) {
    return audience.wants(Audience.Topic.PROPOSALS)
        && (routes.isEmpty()
            || routes.stream()
                .anyMatch(
                    route ->
                        route.covers(asset.id(), asset.profile())
                            && (route.kinds().isEmpty() || !audience.topics().isEmpty())));
  }

  /** A report is about a whole site, whatever assets and kinds a route names. */
  boolean takesReportsOf(String site) {
    return audience.wants(Audience.Topic.REPORTS)
        && (routes.isEmpty() || routes.stream().anyMatch(route -> route.covers(site)));
  }

  /** {@code site} is null for the server's own. Routes for some kinds of alert take none. */
  boolean takesWarningsOf(@Nullable String site) {
    return audience.wants(Audience.Topic.ALERTS)
        && (routes.isEmpty()
            || routes.stream()
                .anyMatch(
                    route -> route.kinds().isEmpty() && (site == null || route.covers(site))));
  }

  boolean covers(AppraisedAlert alert) {
    return routes.isEmpty() || routes.stream().anyMatch(route -> route.takes(alert));
  }

  /**
   * Its settings, with each secret only said to be there, or to differ from that of {@code before}.
   */
  Map<String, Object> forAudit(Receiver before) {
    Map<String, Object> fields =
        new TreeMap<>(Map.of("type", Fields.spelling(type), "to", to, "routes", routes));
    fields.put("topics", audience.topics().stream().map(Fields::spelling).toList());
    Optional.ofNullable(audience.assignee()).ifPresent(name -> fields.put("assignee", name));
    Optional.ofNullable(audience.escalateAfter())
        .ifPresent(wait -> fields.put("escalateAfter", wait.toString()));
    if (url != null) {
      fields.put("host", URI.create(url).getAuthority());
    }
    Map.<String, Function<Receiver, @Nullable String>>of(
            "url",
            Receiver::url,
            "secret",
            Receiver::secret,
            "authorization",
            Receiver::authorization)
        .forEach(
            (name, hidden) ->
                Optional.ofNullable(hidden.apply(this))
                    .ifPresent(
                        value ->
                            fields.put(
                                name,
                                value.equals(hidden.apply(before)) ? "(hidden)" : "(another)")));
    return fields;
  }

  /** Its address may be a secret too. */
  @Override
  public String toString() {
    return Fields.spelling(type)
        + " to "
        + (url == null ? String.join(", ", to) : URI.create(url).getHost());
  }

  private static String address(String text) {
    if (!ADDRESS.matcher(text).matches()) {
      throw new BadInputException(
          BadInputException.quote(text) + " is not an address such as shift@example.com");
    }
    return text;
  }

  private static String checkedSecret(String text) {
    if (!SECRET.matcher(text).matches()) {
      throw new BadInputException(
          "a secret is whsec_ and 24 to 64 bytes in Base64; leave it out to have one made");
    }
    return text;
  }
}
