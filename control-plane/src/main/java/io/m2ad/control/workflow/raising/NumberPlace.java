package io.m2ad.control.workflow.raising;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.util.Optional;

/** Where an answer has the new order's number. */
record NumberPlace(String text) {
  private static final String HEADER = "header:";

  static NumberPlace checked(String given) {
    String text = given.strip();
    if (!text.matches("/[^\\p{Cc}]{1,200}|(" + HEADER + ")?[\\w.-]{1,100}")) {
      throw new BadInputException(
          BadInputException.quote(given)
              + " is not a field's name such as wonum, a JSON pointer such as /d/OrderID, or a"
              + " header such as header:Location");
    }
    return new NumberPlace(text);
  }

  Optional<String> in(HttpHeaders headers, byte[] body) {
    Optional<String> found =
        text.startsWith(HEADER)
            // Of an address, the last part.
            ? headers
                .firstValue(text.substring(HEADER.length()))
                .map(value -> value.replaceFirst("^(https?:)?/[^?#]*?([^/?#]+)/?([?#].*)?$", "$2"))
            : in(body);
    return found
        .map(String::strip)
        .filter(number -> number.matches("[^\\p{Cc}]{1," + RaisedOrder.LONGEST_NUMBER + "}"));
  }

  private Optional<String> in(byte[] body) {
    try {
      if (new String(body, UTF_8).matches("(?s)\\uFEFF?\\s*<.*")) {
        return Optional.ofNullable(Documents.xml(body).getElementsByTagNameNS("*", text).item(0))
            .map(element -> element.getTextContent());
      }
      JsonNode json = Documents.json(body);
      JsonNode value =
          text.startsWith("/")
              ? json.at(text)
              : json.has(text) ? json.get(text) : json.findPath(text);
      return value.isTextual() || value.isNumber() ? Optional.of(value.asText()) : Optional.empty();
    } catch (IOException notADocument) {
      return Optional.empty();
    }
  }
}
