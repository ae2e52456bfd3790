package io.m2ad.edge.input.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.historian.Secrets;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is sent, with places for {@code {from}}, {@code {to}}, {@code {offset}} and {@code {next}}.
 * None of them can change the host.
 */
final class Request {
  static final String FROM = "{from}";
  static final String TO = "{to}";
  static final String OFFSET = "{offset}";
  static final String NEXT = "{next}";

  private static final List<String> PLACES = List.of(FROM, TO, OFFSET, NEXT);
  private static final Pattern PLACE = Pattern.compile("\\{[A-Za-z]+\\}");
  private static final Pattern ADDRESS = Pattern.compile("(?i)https?://[^/?#{}@\\s]+([/?][^#]*)?");

  private final String url;
  private final URI origin;
  private final Map<String, String> parameters = new LinkedHashMap<>();
  private final @Nullable String body;

  Request(Fields fields, Secrets secrets) {
    this.url = fields.required("url", given -> checked(given.strip()));
    this.origin = fields.required("url", any -> parse(url));
    this.body = fields.text("body").orElse(null);
    Fields given = fields.object("parameters");
    for (String name : given.names()) {
      String value =
          given
              .scalar(name)
              .map(JsonNode::asText)
              .orElseThrow(
                  () ->
                      given.error(name, "expected text; put quotes around one such as \"{from}\""));
      parameters.put(name, value);
      if (!PLACES.contains(value)) {
        secrets.addIfSecret(name, value);
      }
    }
    secrets.addThoseIn(url);
    if (has(FROM) != has(TO)) {
      throw fields.error(
          "url",
          "the request has only one of {from} and {to}; give both, or neither to read all that the"
              + " address has");
    }
  }

  /** No message repeats it, since it may hold a secret. */
  private static String checked(String url) {
    if (!ADDRESS.matcher(url).matches()) {
      throw new BadInputException(
          url.matches("[^/]*//[^/?]*@.*")
              ? "it holds a login, which reports would show; give \"username\" and \"password\""
                  + " instead"
              : "it is not an address such as https://historian/api/values, with a fixed host and"
                  + " no #");
    }
    PLACE
        .matcher(url)
        .results()
        .map(found -> found.group())
        .filter(place -> !PLACES.contains(place))
        .findFirst()
        .ifPresent(
            place -> {
              throw new BadInputException(place + " is not one of " + String.join(", ", PLACES));
            });
    return url;
  }

  private static URI parse(String url) {
    try {
      URI uri = new URI(PLACE.matcher(url).replaceAll(place -> "x".repeat(place.group().length())));
      if (uri.getHost() == null || uri.getPort() > 65_535) {
        throw new BadInputException("its host or port is not valid");
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new BadInputException(
          "character %d cannot stand in an address; give such text under \"parameters\""
              .formatted(e.getIndex() + 1));
    }
  }

  /** Without the parameters. */
  String address() {
    return url.replaceFirst("\\?.*", "");
  }

  boolean has(String place) {
    return Stream.of(Stream.of(url), parameters.values().stream(), Stream.ofNullable(body))
        .flatMap(texts -> texts)
        .anyMatch(text -> text.contains(place));
  }

  boolean isSecure() {
    return "https".equalsIgnoreCase(origin.getScheme());
  }

  /** Whether an address has the same scheme, host and port, and so may be given the login. */
  boolean isOwn(URI other) {
    return origin.getScheme().equalsIgnoreCase(other.getScheme())
        && origin.getHost().equalsIgnoreCase(other.getHost())
        && portOf(origin) == portOf(other)
        && other.getRawUserInfo() == null;
  }

  private int portOf(URI uri) {
    return uri.getPort() >= 0 ? uri.getPort() : isSecure() ? 443 : 80;
  }

  URI uri(Map<String, String> values) {
    StringBuilder uri = new StringBuilder(filled(url, values, Request::encoded));
    parameters.forEach(
        (name, value) ->
            uri.append(uri.indexOf("?") < 0 ? '?' : '&')
                .append(encoded(name))
                .append('=')
                .append(encoded(filled(value, values, text -> text))));
    return URI.create(uri.toString());
  }

  /** Null for a GET. */
  @Nullable String body(Map<String, String> values) {
    return body == null
        ? null
        : filled(body, values, text -> text.replace("\\", "\\\\").replace("\"", "\\\""));
  }

  private static String filled(
      String template, Map<String, String> values, UnaryOperator<String> escape) {
    return PLACE
        .matcher(template)
        .replaceAll(
            place -> {
              String value = values.get(place.group());
              return Matcher.quoteReplacement(value == null ? place.group() : escape.apply(value));
            });
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
