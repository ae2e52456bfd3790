package io.m2ad.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.m2ad.core.BadInputException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the secrets in the gateway's own file. */
public final class FileSecrets {
  private static final Pattern ADDRESS = Pattern.compile("(?s)\\s*(jdbc:|[\\w.]+://).*");

  private static final Pattern LOGIN_IN_BODY =
      Pattern.compile("(?i)pass|pwd|secret|api.?key|access.?token");

  private FileSecrets() {}

  /** A copy that the server may have. */
  public static JsonNode withheld(JsonNode file) {
    return withheld(file, "", "");
  }

  private static JsonNode withheld(JsonNode value, String parent, String name) {
    if (value.isObject()) {
      ObjectNode copy = JsonNodeFactory.instance.objectNode();
      value
          .properties()
          .forEach(
              field -> copy.set(field.getKey(), withheld(field.getValue(), name, field.getKey())));
      return copy;
    }
    if (value.isArray()) {
      ArrayNode copy = JsonNodeFactory.instance.arrayNode();
      value.forEach(item -> copy.add(withheld(item, parent, name)));
      return copy;
    }
    String text = value.asText();
    if (ServerSettings.SECRETS.contains(name)
        || text.contains("PRIVATE KEY")
        || (parent.equals("headers") && ServerSettings.isSecretHeader(name))
        || (parent.equals("parameters") && ServerSettings.isSecretParameter(name, value))
        || (name.equals("body") && LOGIN_IN_BODY.matcher(text).find())
        || (name.equals("value") && !List.of("inputs", "signals").contains(parent))) {
      return TextNode.valueOf(ServerSettings.WITHHELD);
    }
    return ADDRESS.matcher(text).matches()
        ? TextNode.valueOf(ServerSettings.withoutSecrets(text))
        : value;
  }

  /** The files that it names for secrets. */
  public static List<Path> filesOf(JsonNode file, Path base) {
    Stream<JsonNode> named =
        Stream.of(
                ServerSettings.SECRETS.stream().map(name -> name + "File"),
                ServerSettings.KEYS.stream(),
                Stream.of("keyFile"))
            .flatMap(names -> names)
            .flatMap(name -> file.findValues(name).stream());
    return Stream.concat(named, file.path("managed").findValues("file").stream())
        .filter(value -> value.isTextual() && !value.asText().contains("-----BEGIN"))
        .map(value -> base.resolve(value.asText()))
        .toList();
  }

  /** Throws if the file came from the server, and a secret has not been put back. */
  public static void requireAll(JsonNode value, String place) {
    if (value.isTextual() && value.asText().contains(ServerSettings.WITHHELD)) {
      throw BadInputException.ofField(
          place,
          "the server never had this secret; put it in the place of " + ServerSettings.WITHHELD);
    }
    value
        .properties()
        .forEach(
            field ->
                requireAll(
                    field.getValue(), place + (place.isEmpty() ? "" : ".") + field.getKey()));
    for (int i = 0; value.isArray() && i < value.size(); i++) {
      requireAll(value.get(i), place + "[" + i + "]");
    }
  }
}
