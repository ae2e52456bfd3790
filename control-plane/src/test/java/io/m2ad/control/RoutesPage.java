package io.m2ad.control;

import static io.m2ad.control.GeneratedPage.code;
import static io.m2ad.control.GeneratedPage.columns;
import static io.m2ad.control.GeneratedPage.row;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The manual's list of REST routes, in Markdown. */
final class RoutesPage {
  private static final String HEAD =
      """
      # REST routes

      This page lists every route of the REST API. It is generated from the server's OpenAPI document, so do not edit it.
      This command rewrites it:

      ```sh
      %s
      ```

      Each path is below `/api/v1`. The role is the least one that a token needs: an operator may do all that a viewer may,
      and an admin all that an operator may. "For all sites" means that the token must not be limited to some sites.

      [REST API](api.md) explains how to call the routes. A running server has their bodies, headers and examples at `/q/openapi`.
      """;

  private RoutesPage() {}

  static String of(JsonNode document) {
    Map<RouteSubject, List<DescribedRoute>> subjects =
        DescribedRoute.allIn(document).stream()
            .collect(groupingBy(RouteSubject::of, TreeMap::new, toList()));
    StringBuilder page = new StringBuilder(HEAD.formatted(GeneratedPage.COMMAND));
    subjects.forEach(
        (subject, routes) ->
            page.append("\n## " + subject.title + "\n\n" + table(routes) + queryTable(routes)));
    return page.toString();
  }

  private static String table(List<DescribedRoute> routes) {
    return columns("route", "role", "what it does", "query parameters")
        + routes.stream()
            .map(route -> row(name(route), route.role(), route.summary(), queryNames(route)))
            .collect(joining());
  }

  private static String queryNames(DescribedRoute route) {
    return route.queries().stream()
        .map(query -> code(query.name()) + (query.required() ? " (required)" : ""))
        .collect(joining(", "));
  }

  /** A parameter with several meanings in one section names the routes of each. */
  private static String queryTable(List<DescribedRoute> routes) {
    Map<String, Map<String, List<String>>> routesByNameAndMeaning = new TreeMap<>();
    for (DescribedRoute route : routes) {
      for (DescribedRoute.Query query : route.queries()) {
        routesByNameAndMeaning
            .computeIfAbsent(query.name(), name -> new LinkedHashMap<>())
            .computeIfAbsent(query.meaning().replace("*", "`*`"), meaning -> new ArrayList<>())
            .add(shortName(route));
      }
    }
    StringBuilder rows = new StringBuilder();
    routesByNameAndMeaning.forEach(
        (name, meanings) ->
            meanings.forEach(
                (meaning, users) -> {
                  String where = users.stream().distinct().collect(joining(", ", " in ", ""));
                  rows.append(row(code(name) + (meanings.size() > 1 ? where : ""), meaning));
                }));
    return rows.isEmpty() ? "" : "\n" + columns("query parameter", "meaning") + rows;
  }

  private static String name(DescribedRoute route) {
    return code(route.method() + " " + route.path());
  }

  private static String shortName(DescribedRoute route) {
    return name(route).replace("/sites/{site}/assets/{asset}/", ".../{asset}/");
  }
}
