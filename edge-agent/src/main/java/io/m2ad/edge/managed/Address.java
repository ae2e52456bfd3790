package io.m2ad.edge.managed;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a connection leads.
 *
 * @param text as the configuration has it
 * @param host null if nobody can tell from the text where it leads, or what else it does
 * @param doubt why that is; empty if the host is known
 */
record Address(String text, String scheme, @Nullable String host, int port, String doubt) {
  static final String HOST = "([\\w.-]+|\\[[\\da-fA-F:.]+])";
  static final String PORT = "(?::(\\d{1,5}))?";

  private static final Pattern URL = Pattern.compile("([a-z.]+)://" + HOST + PORT + "(?:[/?].*)?");
  private static final Map<String, Integer> USUAL_PORTS =
      Map.of(
          "tcp", 1883, "ssl", 8883, "ws", 80, "wss", 443, "http", 80, "https", 443, "opc.tcp",
          4840);

  static Address of(String url) {
    if (url.startsWith("jdbc:")) {
      return JdbcUrls.addressOf(url);
    }
    Matcher parts = URL.matcher(url);
    Integer usual = parts.matches() ? USUAL_PORTS.get(parts.group(1)) : null;
    return usual == null
        ? doubtful(url, "it is not an address such as tcp://host:1883 or https://host/path")
        : known(url, parts.group(1), parts.group(2), parts.group(3), usual);
  }

  static Address known(String text, String scheme, String host, @Nullable String port, int usual) {
    return new Address(
        text, scheme, plain(host), port == null ? usual : Integer.parseInt(port), "");
  }

  static Address doubtful(String text, String doubt) {
    return new Address(text, "", null, 0, doubt);
  }

  static String plain(String host) {
    return host.replaceAll("[\\[\\]]", "").toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return host == null ? "this address" : "%s://%s:%d".formatted(scheme, host, port);
  }
}
