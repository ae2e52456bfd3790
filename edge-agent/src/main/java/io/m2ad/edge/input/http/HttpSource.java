package io.m2ad.edge.input.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.edge.input.Reconnecting;
import io.m2ad.edge.input.historian.Answer;
import io.m2ad.edge.input.historian.Source;
import io.m2ad.edge.input.historian.TooMuchException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.nio.charset.Charset;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Asks for a span page by page. It follows no redirect, and no link to another server. */
final class HttpSource implements Source {
  private static final int LARGEST_BYTES = 8 << 20;
  private static final int MOST_PAGES = 1000;
  private static final Pattern NEXT_LINK =
      Pattern.compile("(?i)<([^>]*)>[^<]*;\\s*rel\\s*=\\s*(\"([^\"]* )?next( [^\"]*)?\"|next\\b)");
  private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?(\\w[\\w-]*)");

  private final HttpSettings settings;
  private final Request request;
  private final Duration timeout;
  private volatile @Nullable InputStream open;

  HttpSource(HttpSettings settings, Duration timeout) {
    this.settings = settings;
    this.request = settings.request;
    this.timeout = timeout;
  }

  @Override
  public void read(Answer answer) throws IOException, InterruptedException {
    Map<String, String> values = new HashMap<>();
    values.put(Request.FROM, answer.times().text(answer.asked().from()));
    values.put(Request.TO, answer.times().text(answer.asked().to()));
    values.put(Request.OFFSET, "0");
    values.put(Request.NEXT, "");
    Set<String> followed = new HashSet<>();
    URI uri = request.uri(values);
    long offset = 0;
    for (int number = 1; number <= MOST_PAGES; number++) {
      Page page = page(uri, request.body(values), answer, number);
      boolean full = settings.limit > 0 && page.longestList() >= settings.limit;
      if (request.has(Request.OFFSET)) {
        if (!full) {
          return;
        }
        offset += page.longestList();
        values.put(Request.OFFSET, Long.toString(offset));
        uri = request.uri(values);
      } else if (!page.next().isEmpty()) {
        if (!followed.add(page.next())) {
          throw new IOException("page %d leads back to an earlier page".formatted(number));
        }
        values.put(Request.NEXT, page.next());
        uri = request.has(Request.NEXT) ? request.uri(values) : linked(uri, page.next());
      } else if (full && number == 1) {
        throw new TooMuchException(
            "the answer has reached the \"limit\" of %d rows".formatted(settings.limit));
      } else {
        answer.used(
            settings.limit == 0 || number > 1 ? 0 : (double) page.longestList() / settings.limit);
        return;
      }
    }
    throw new TooMuchException("the answer has over %d pages".formatted(MOST_PAGES));
  }

  private URI linked(URI from, String link) throws IOException {
    URI uri;
    try {
      // URI.resolve drops a path's last step for a link that is only a query.
      uri = from.resolve(new URI(link.startsWith("?") ? from.getRawPath() + link : link));
    } catch (URISyntaxException e) {
      throw new IOException(
          "the link to the next page is no address; if it is a token, put {next} into the request",
          e);
    }
    if (!request.isOwn(uri)) {
      throw new IOException(
          "the link to the next page leads to %s://%s%s, and is not followed; \"url\" must have the same scheme, host and port"
              .formatted(
                  uri.getScheme(), uri.getHost(), uri.getPort() < 0 ? "" : ":" + uri.getPort()));
    }
    return uri;
  }

  private Page page(URI uri, @Nullable String body, Answer answer, int number)
      throws IOException, InterruptedException {
    HttpRequest.Builder builder = HttpRequest.newBuilder(uri).timeout(timeout.multipliedBy(2));
    settings.headers.forEach(builder::header);
    if (body != null) {
      builder.POST(HttpRequest.BodyPublishers.ofString(body));
    }
    HttpResponse<InputStream> response;
    byte[] bytes;
    try {
      response = settings.client().send(builder.build(), HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream in = response.body()) {
        open = in;
        bytes = in.readNBytes(LARGEST_BYTES + 1);
      }
    } catch (IOException e) {
      throw new IOException(wordsOf(e), e);
    }
    String text = new String(bytes, charsetOf(response.headers())).replace("\ufeff", "");
    checkStatus(response.statusCode(), text);
    if (bytes.length > LARGEST_BYTES) {
      throw new TooMuchException("the answer has over %d MiB".formatted(LARGEST_BYTES >> 20));
    }
    answer.used((double) bytes.length / LARGEST_BYTES);
    if (response.statusCode() == 204) {
      return new Page(0, "");
    }
    try {
      Page page =
          settings.format == HttpSettings.Format.JSON
              ? new JsonRows(settings, answer).read(text)
              : CsvRows.read(text, answer, settings.secrets);
      return page.next().isEmpty()
          ? new Page(page.longestList(), nextLink(response.headers()))
          : page;
    } catch (TooMuchException e) {
      throw e;
    } catch (IOException e) {
      throw number == 1 ? e : new IOException("page %d: %s".formatted(number, e.getMessage()), e);
    }
  }

  private void checkStatus(int status, String text) throws IOException {
    if (status == 200 || status == 204) {
      return;
    }
    String cause =
        status / 100 == 3
            ? ", a redirect, which is not followed; give the final address as \"url\""
            : status == 401 || status == 403 ? "; check the login and its rights" : "";
    String said = settings.secrets.clean(text);
    throw new IOException(
        "the server answers with the status %d%s%s"
            .formatted(status, cause, said.isEmpty() || status / 100 == 3 ? "" : ": " + said));
  }

  private static String wordsOf(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnresolvedAddressException) {
        return "cannot connect: no such host";
      }
      if (cause instanceof CertificateException || cause instanceof CertPathBuilderException) {
        return "the server's certificate is not accepted (%s); see \"trust\""
            .formatted(Reconnecting.describe(failure));
      }
    }
    return failure instanceof ConnectException
        ? "cannot connect: nothing answers at that host and port"
        : "the answer broke off: " + Reconnecting.describe(failure);
  }

  private static Charset charsetOf(HttpHeaders headers) {
    Matcher named = CHARSET.matcher(headers.firstValue("Content-Type").orElse(""));
    return named.find() && Charset.isSupported(named.group(1))
        ? Charset.forName(named.group(1))
        : UTF_8;
  }

  private String nextLink(HttpHeaders headers) {
    Matcher link = NEXT_LINK.matcher(String.join(", ", headers.allValues("Link")));
    return !request.has(Request.NEXT) && link.find() ? link.group(1) : "";
  }

  @Override
  public void close() {
    InputStream in = open;
    try {
      if (in != null) {
        in.close();
      }
    } catch (IOException alreadyBroken) {
      // Nothing more is read from it.
    }
  }
}
