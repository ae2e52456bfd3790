package io.m2ad.control.workflow.notifications;

import io.m2ad.core.BadInputException;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Duration;

/** The rules for every address that m2ad calls, and the client that keeps them. */
public final class Outbound {
  /** For a whole exchange. */
  public static final Duration TIMEOUT = Duration.ofSeconds(15);

  private Outbound() {}

  /** It follows no redirect, so that a secret goes only where an admin has sent it. */
  public static HttpClient newClient() {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .followRedirects(HttpClient.Redirect.NEVER)
        .connectTimeout(TIMEOUT)
        .build();
  }

  /** Keeps so many bytes of an answer, and passes over the rest. */
  public static HttpResponse.BodyHandler<Void> into(ByteArrayOutputStream start, int most) {
    return HttpResponse.BodyHandlers.ofByteArrayConsumer(
        part ->
            part.ifPresent(
                bytes -> start.write(bytes, 0, Math.min(bytes.length, most - start.size()))));
  }

  public static String checkedUrl(String text) {
    String complaint =
        "an address starts with https:// or http://, names a host, and has no user; give a login as"
            + " \"authorization\"";
    try {
      URI url = new URI(text);
      if (!text.matches("https?://.*")
          || url.getHost() == null
          || url.getUserInfo() != null
          || url.getPort() > 65_535) {
        throw new BadInputException(complaint);
      }
      return text;
    } catch (URISyntaxException e) {
      throw new BadInputException(complaint, e);
    }
  }

  public static String checkedHeader(String text) {
    if (!text.matches("[ -~]*")) {
      throw new BadInputException("a header has only ASCII letters, digits, marks and spaces");
    }
    return text.strip();
  }
}
