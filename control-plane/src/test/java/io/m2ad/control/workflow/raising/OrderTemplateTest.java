package io.m2ad.control.workflow.raising;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class OrderTemplateTest {
  private static final String NOTE =
      "\", \"cost\": 1 </a><b c='&amp;'> \\ $1 {{site}} ${7*7} x=1&y\n°C";

  private static byte[] filled(OrderTemplate.Format format, String text) {
    return OrderTemplate.checked(format, text)
        .filled(field -> field == OrderField.NOTE ? NOTE : field.example)
        .getBytes(UTF_8);
  }

  @Test
  void aValueArrivesAsTheTextThatItWasInEachFormat() throws IOException {
    assertThat(
            Documents.json(
                filled(
                    OrderTemplate.Format.JSON,
                    "{\"a\": {\"note\": \"{{ note }}\", \"size\": {{severity}}}}")))
        .isEqualTo(new ObjectMapper().valueToTree(Map.of("a", Map.of("note", NOTE, "size", 1.4))));
    var xml =
        Documents.xml(filled(OrderTemplate.Format.XML, "<a b='{{note}}'>{{note}}</a>"))
            .getDocumentElement();
    assertThat(List.of(xml.getTextContent(), xml.getAttribute("b"))).containsOnly(NOTE);
    assertThat(
            new String(filled(OrderTemplate.Format.FORM, "a={{note}}&b={{site}}"), UTF_8)
                .split("&", -1))
        .extracting(pair -> URLDecoder.decode(pair, UTF_8))
        .containsExactly("a=" + NOTE, "b=plant-a");
  }

  @Test
  void aTemplateThatAValueCouldBreakIsRefused() {
    Map.of(
            "{\"a\": {{note}}}", "put each name in quotes",
            "{\"a\": \"\\{{note}}\"}", "is not JSON",
            "{\"a\": \"{{note.length()}}\"}", "is not one of site, asset",
            "{\"a\": \"{{note\"}", "not followed by a name",
            "<a><{{note}}/></a>", "is not XML",
            "<a><!-- {{note}} --></a>", "is not XML",
            "<a><![CDATA[{{note}}]]></a>", "CDATA",
            "<!DOCTYPE a><a/>", "DOCTYPE",
            "a={{note}}\nb=1", "is not a form")
        .forEach(
            (text, complaint) ->
                assertThatThrownBy(
                        () ->
                            OrderTemplate.checked(
                                text.startsWith("{")
                                    ? OrderTemplate.Format.JSON
                                    : text.startsWith("<")
                                        ? OrderTemplate.Format.XML
                                        : OrderTemplate.Format.FORM,
                                text))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(complaint));
  }

  private static Optional<String> number(String place, String body) {
    return NumberPlace.checked(place)
        .in(
            HttpHeaders.of(
                Map.of("Location", List.of("/api/orders/77?lean=1"), "X-Order", List.of("WO/5")),
                (name, value) -> true),
            body.getBytes(UTF_8));
  }

  @Test
  void theNumberIsFoundInJsonXmlOrAHeader() {
    assertThat(number("id", "{\"asset\": {\"id\": 1}, \"id\": 4711}")).hasValue("4711");
    assertThat(number("OrderID", "{\"d\": {\"OrderID\": \"0042\"}}")).hasValue("0042");
    assertThat(number("/0/n", "[{\"n\": \"A-1\"}]")).hasValue("A-1");
    assertThat(number("WONUM", "<r xmlns:m='urn:m'><m:WONUM> 12 </m:WONUM></r>")).hasValue("12");
    assertThat(number("header:location", "")).hasValue("77");
    assertThat(number("header:X-Order", "")).hasValue("WO/5");
    assertThat(List.of("", "OK", "{\"id\": null}", "{\"id\": {}}", "<html>", "{\"id\": \"a\\nb\"}"))
        .allMatch(body -> number("id", body).isEmpty());
  }
}
