package io.m2ad.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.control.platform.config.Settings;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.RestAssured;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/**
 * Calls every route that the code has with every role, and with none. What each should need is said
 * here afresh.
 */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
public class EveryRouteTest {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final List<String> ROLES = List.of("viewer", "operator", "admin");
  private static final Pattern OPEN = Pattern.compile("GET /login.*");
  private static final Pattern WHOLE_SERVER =
      Pattern.compile(
          "\\w+ (/notifications.*|/admin.*|/tokens|.*/work-order-webhook.*|/api/v1/(tokens|subscribers|audit|retention|backup|receivers).*)");
  private static final Pattern ADMIN_OF_A_SITE =
      Pattern.compile(
          "DELETE /api/v1/sites/\\{site}(/assets/\\{asset})?|(POST|DELETE)"
              + " .*/(agents|imports).*|GET .*/configurations.*");

  /** As "METHOD path", from the classes, so that those hidden from OpenAPI are found too. */
  public static List<String> routes() throws IOException, ClassNotFoundException {
    List<String> routes = new ArrayList<>();
    Path classes = Path.of("target/classes");
    try (Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.filter(any -> any.toString().endsWith(".class")).toList()) {
        Class<?> type =
            Class.forName(
                classes
                    .relativize(file)
                    .toString()
                    .replace(File.separatorChar, '.')
                    .replace(".class", ""),
                false,
                Settings.class.getClassLoader());
        for (Method method : type.getDeclaredMethods()) {
          String path =
              Stream.of(
                      type.getAnnotation(jakarta.ws.rs.Path.class),
                      method.getAnnotation(jakarta.ws.rs.Path.class))
                  .filter(Objects::nonNull)
                  .map(jakarta.ws.rs.Path::value)
                  .collect(Collectors.joining("/"))
                  .replace("//", "/");
          Stream.of(method.getAnnotations())
              .flatMap(
                  annotation ->
                      Stream.ofNullable(
                          annotation
                              .annotationType()
                              .getAnnotation(jakarta.ws.rs.HttpMethod.class)))
              .forEach(verb -> routes.add(verb.value() + " " + path));
        }
      }
    }
    return routes;
  }

  @Test
  void whatIsNoRouteNeedsALoginTooAndAnOpenPathLooksAtNoToken() throws Exception {
    for (String route :
        List.of("GET /nothing", "GET /api/v1/nothing", "GET /q/health/well", "POST /login")) {
      assertThat(status(route, null)).as(route).isEqualTo(401);
    }
    assertThat(status("POST /login", Surroundings.TOKEN)).isEqualTo(405);
    assertThat(status("PUT /api/v1/audit", Surroundings.TOKEN)).isEqualTo(405);
    for (String route : List.of("GET /login", "GET /static/api.js", "GET /q/openapi")) {
      assertThat(status(route, "wrong")).as(route).isEqualTo(200);
    }
  }

  @Test
  void eachRouteLetsInItsRolesAndSitesAlone() throws Exception {
    Map<String, String> tokens =
        ROLES.stream().collect(Collectors.toMap(role -> role, role -> Calls.token(role, "")));
    String ofThisSite = Calls.token("admin", "'walked'");
    String ofAnother = Calls.token("admin", "'elsewhere'");
    assertThat(routes()).hasSizeGreaterThan(80);
    for (String route : routes()) {
      if (OPEN.matcher(route).matches()) {
        assertThat(status(route, null)).as(route).isNotEqualTo(401);
        continue;
      }
      assertThat(status(route, null)).as(route).isEqualTo(401);
      assertThat(status(route, "wrong")).as(route).isEqualTo(401);
      boolean server = WHOLE_SERVER.matcher(route).matches();
      String least =
          server || ADMIN_OF_A_SITE.matcher(route).matches()
              ? "admin"
              : (route.startsWith("GET") && !route.endsWith("/new")) || route.endsWith("/session")
                  ? "viewer"
                  : "operator";
      for (String role : ROLES) {
        assertAnswer(route, tokens.get(role), ROLES.indexOf(role) >= ROLES.indexOf(least));
      }
      assertAnswer(route, ofThisSite, !server);
      assertAnswer(route, ofAnother, !server && !route.contains("{site}"));
    }
  }

  private static void assertAnswer(String route, String token, boolean allowed)
      throws IOException, InterruptedException {
    assertThat(status(route, token))
        .as(route)
        .isIn(allowed ? List.of(200, 201, 202, 204, 400, 404, 409, 415) : List.of(403));
  }

  private static int status(String route, @Nullable String token)
      throws IOException, InterruptedException {
    String[] parts =
        route.replace("{site}", "walked").replaceAll("\\{\\w+}", "999999").split(" ", -1);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + RestAssured.port + parts[1]))
            .method(parts[0], HttpRequest.BodyPublishers.noBody());
    HttpResponse<InputStream> response =
        HTTP.send(
            (token == null ? request : request.header("Authorization", "Bearer " + token)).build(),
            HttpResponse.BodyHandlers.ofInputStream());
    try (InputStream body = response.body()) {
      if (response.statusCode() == 404) {
        assertThat(new String(body.readAllBytes(), UTF_8))
            .as("%s is reached", route)
            .doesNotContain("no route");
      }
    }
    return response.statusCode();
  }
}
