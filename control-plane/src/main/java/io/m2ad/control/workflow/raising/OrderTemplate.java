package io.m2ad.control.workflow.raising;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The body of the request that raises a work order. Each {@code {{name}}} is replaced by a value,
 * escaped for the body's format. It has no expressions, and a value is never read as a template.
 */
record OrderTemplate(Format format, String text) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([^{}]*)}}");
  private static final Pattern NOT_IN_XML =
      Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");
  private static final int LONGEST = 20_000;

  /** What breaks a body in which a value could be more than text. */
  private static final String AWKWARD = "\"'<&--\\\n x";

  enum Format {
    JSON("application/json"),
    XML("application/xml; charset=utf-8"),
    FORM("application/x-www-form-urlencoded");

    final String mediaType;

    Format(String mediaType) {
      this.mediaType = mediaType;
    }
  }

  /** Refuses one that is not well formed for every value. */
  static OrderTemplate checked(Format format, String text) {
    if (text.isBlank() || text.length() > LONGEST) {
      throw new BadInputException(
          "has %d characters, and must have 1 to %d".formatted(text.strip().length(), LONGEST));
    }
    if (PLACEHOLDER.matcher(text).replaceAll("").contains("{{")) {
      throw new BadInputException("has a {{ that is not followed by a name and }}");
    }
    if (format == Format.XML && text.contains("<![CDATA[")) {
      throw new BadInputException(
          "has a CDATA section, in which escaped values would stay escaped; leave it out");
    }
    OrderTemplate template = new OrderTemplate(format, text.strip());
    byte[] body =
        template
            .filled(field -> field == OrderField.SEVERITY ? field.example : AWKWARD)
            .getBytes(UTF_8);
    try {
      if (format == Format.JSON) {
        Documents.json(body);
      } else if (format == Format.XML) {
        Documents.xml(body);
      } else if (!Stream.of(new String(body, UTF_8).split("&", -1))
          .allMatch(pair -> pair.matches("[^=\\s]+=\\S*"))) {
        throw new BadInputException(
            "is not a form such as asset={{asset}}&text={{title}}, on one line and with + for a"
                + " space");
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "is not JSON%s; put each name in quotes, as in {\"asset\": \"{{asset}}\"}"
              .formatted(e.getLocation() == null ? "" : " in line " + e.getLocation().getLineNr()),
          e);
    } catch (IOException e) {
      throw new BadInputException("is not XML: " + e.getMessage(), e);
    }
    return template;
  }

  String filled(Function<OrderField, String> values) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            name ->
                Matcher.quoteReplacement(
                    escaped(values.apply(OrderField.spelt(name.group(1).strip())))));
  }

  private String escaped(String value) {
    return switch (format) {
      case JSON -> new String(JsonStringEncoder.getInstance().quoteAsString(value));
      case FORM -> URLEncoder.encode(value, UTF_8);
      case XML ->
          NOT_IN_XML
              .matcher(value)
              .replaceAll(" ")
              .replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replace("\"", "&quot;")
              .replace("'", "&apos;")
              .replace("\n", "&#10;");
    };
  }
}
