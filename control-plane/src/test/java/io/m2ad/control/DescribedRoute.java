package io.m2ad.control;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What the OpenAPI document says of one route. Its path is that below {@code /api/v1}. */
record DescribedRoute(
    String method, String path, String tag, String role, String summary, List<Query> queries) {
  private static final List<String> METHODS = List.of("GET", "POST", "PUT", "PATCH", "DELETE");

  record Query(String name, boolean required, String meaning) {}

  /** By path, and then by method. */
  static List<DescribedRoute> allIn(JsonNode document) {
    return OpenApi.operations(document).entrySet().stream()
        .map(operation -> of(document, operation.getKey().split(" ", 2), operation.getValue()))
        .sorted(
            Comparator.comparing(DescribedRoute::path)
                .thenComparingInt(route -> METHODS.indexOf(route.method())))
        .toList();
  }

  private static DescribedRoute of(JsonNode document, String[] methodAndPath, JsonNode operation) {
    String path = methodAndPath[1];
    return new DescribedRoute(
        methodAndPath[0],
        path.replaceFirst("^/api/v1", ""),
        operation.at("/tags/0").asText(),
        operation.path("description").asText().replaceFirst("^Needs the role (.+)\\.$", "$1"),
        operation.path("summary").asText(),
        Stream.of(document.get("paths").get(path), operation)
            .flatMap(owner -> owner.path("parameters").valueStream())
            .filter(parameter -> parameter.path("in").asText().equals("query"))
            .map(
                parameter ->
                    new Query(
                        parameter.path("name").asText(),
                        parameter.path("required").asBoolean(),
                        parameter.path("description").asText()))
            .sorted(Comparator.comparing(Query::name))
            .toList());
  }
}
