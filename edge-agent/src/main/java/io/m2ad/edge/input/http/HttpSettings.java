package io.m2ad.edge.input.http;

import static io.m2ad.core.BadInputException.quote;

import com.fasterxml.jackson.core.JsonPointer;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Trust;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.historian.HistorianSettings;
import io.m2ad.edge.input.historian.Secrets;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An address that answers with rows in JSON or CSV. */
public final class HttpSettings {
  /** What an answer is written in. */
  enum Format {
    JSON,
    CSV
  }

  final Secrets secrets = new Secrets();
  final Request request;
  final Format format;
  final Map<String, String> headers;

  /** The steps to the lists of rows in JSON. */
  final List<String> rows;

  final @Nullable JsonPointer next;

  /** The most rows that the server gives in one list; 0 if it has no such limit. */
  final int limit;

  private final @Nullable String trust;
  private @Nullable HttpClient client;

  private HttpSettings(Fields fields, Path base) {
    this.request = new Request(fields, secrets);
    this.format = fields.choice("format", Format.class).orElse(Format.JSON);
    this.headers = Headers.from(fields, base, secrets);
    this.rows = fields.parsed("rows", text -> JsonRows.steps(pointer(text))).orElse(List.of());
    this.next = fields.parsed("next", HttpSettings::pointer).orElse(null);
    this.limit = fields.whole("limit", 2, 10_000_000).orElse(0L).intValue();
    this.trust = fields.parsed("trust", given -> Trust.of(given, base)).orElse(null);
    headers.putIfAbsent("Accept", format == Format.JSON ? "application/json" : "text/csv");
    if (fields.text("body").isPresent()) {
      headers.putIfAbsent(
          "Content-Type",
          fields.parsed("contentType", HttpSettings::mediaType).orElse("application/json"));
    }
    check(fields);
  }

  public static InputSettings from(Fields fields, Path base) {
    HistorianSettings.onlyCommonAnd(
        fields,
        "parameters",
        "body",
        "contentType",
        "token",
        "authorization",
        "headers",
        "trust",
        "format",
        "rows",
        "next",
        "limit");
    HttpSettings settings = new HttpSettings(fields, base);
    return new HistorianSettings(
        fields,
        settings.request.address(),
        settings.secrets,
        settings.request.has(Request.FROM),
        timeout -> new HttpSource(settings, timeout));
  }

  private void check(Fields fields) {
    for (String name : List.of("rows", "next")) {
      if (format == Format.CSV && fields.text(name).isPresent()) {
        throw fields.error(name, "it points into JSON, and the format is csv");
      }
    }
    if (request.has(Request.OFFSET) && (limit == 0 || next != null)) {
      throw fields.error(
          "limit",
          "a request with {offset} needs the number of rows on a full page, and no \"next\"");
    }
    if (request.has(Request.NEXT) && next == null) {
      throw fields.error("next", "a request with {next} needs a pointer to the next page's token");
    }
    if (trust != null && !request.isSecure()) {
      throw fields.error("trust", "it is for an address that starts with https://");
    }
    if (fields.text("contentType").isPresent() && fields.text("body").isEmpty()) {
      throw fields.error("contentType", "it needs a \"body\"");
    }
  }

  private static JsonPointer pointer(String text) {
    if (!text.startsWith("/")) {
      throw new BadInputException(quote(text) + " is not a JSON pointer such as /Items");
    }
    return JsonPointer.compile(text);
  }

  private static String mediaType(String text) {
    if (!text.matches("[\\w.+-]+/[ -~]+")) {
      throw new BadInputException(quote(text) + " is not a media type such as application/json");
    }
    return text;
  }

  /** One for all attempts, since a client cannot be closed and has a thread. */
  synchronized HttpClient client() {
    if (client == null) {
      HttpClient.Builder builder =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .followRedirects(HttpClient.Redirect.NEVER);
      client = (trust == null ? builder : builder.sslContext(Trust.context(trust))).build();
    }
    return client;
  }
}
