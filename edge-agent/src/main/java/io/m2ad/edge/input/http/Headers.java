package io.m2ad.edge.input.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Settings;
import io.m2ad.edge.input.historian.Secrets;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a request's headers, with its login. All of their values count as secrets. */
final class Headers {
  private static final String AUTHORIZATION = "Authorization";

  /** These say nothing secret, and their words are common in a server's complaints. */
  private static final Pattern OPEN =
      Pattern.compile("(?i)accept.*|content-type|user-agent|x-requested-with");

  private Headers() {}

  static Map<String, String> from(Fields fields, Path base, Secrets secrets) {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    if (fields.scalar("headers").isPresent()) {
      throw fields.error(
          "headers", "expected each header's name with its value, as in {X-Api-Key: ...}");
    }
    Fields given = fields.object("headers");
    for (String name : given.names()) {
      String value = secret(given, name).orElseThrow(() -> given.missing(name));
      try {
        HttpRequest.newBuilder().header(name, "");
      } catch (IllegalArgumentException e) {
        throw given.error(name, "a request cannot be given a header of this name");
      }
      headers.put(name, value);
    }
    List<String> logins =
        Stream.of(
                Optional.ofNullable(headers.get(AUTHORIZATION)),
                secret(fields, "authorization"),
                secret(fields, "token").map(token -> "Bearer " + token),
                login(fields, base, secrets))
            .flatMap(Optional::stream)
            .toList();
    if (logins.size() > 1) {
      throw fields.error(
          "authorization", "give only one of a password, a token and an authorization");
    }
    logins.forEach(login -> headers.put(AUTHORIZATION, login));
    headers.forEach(
        (name, value) -> {
          if (!OPEN.matcher(name).matches()) {
            secrets.add(value).add(value.substring(value.lastIndexOf(' ') + 1));
          }
        });
    return headers;
  }

  /** A password without a name is a token, which can so be kept in a file or a variable. */
  private static Optional<String> login(Fields fields, Path base, Secrets secrets) {
    String password = Settings.password(fields, base);
    String username = fields.text("username").orElse(null);
    secrets.add(password);
    if (username == null) {
      return Optional.ofNullable(password)
          .map(token -> "Bearer " + checked(fields, "password", token));
    }
    if (password == null) {
      throw fields.error("username", "it needs a password, passwordEnv or passwordFile");
    }
    return Optional.of(
        "Basic " + Base64.getEncoder().encodeToString((username + ":" + password).getBytes(UTF_8)));
  }

  private static Optional<String> secret(Fields fields, String name) {
    return fields.toJson().hasNonNull(name)
        ? Optional.of(
            checked(fields, name, fields.scalar(name).map(JsonNode::asText).orElse("").strip()))
        : Optional.empty();
  }

  private static String checked(Fields fields, String name, String value) {
    if (!value.matches("[ -~]+")) {
      throw fields.error(name, "a header takes one line of ASCII text");
    }
    return value;
  }
}
