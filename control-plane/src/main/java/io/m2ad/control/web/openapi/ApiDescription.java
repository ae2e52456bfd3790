package io.m2ad.control.web.openapi;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.control.web.http.Problem;
import io.m2ad.control.web.http.Roles;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/**
 * Adds to the OpenAPI document what annotations do not say: each route's role and examples, and
 * problems as errors.
 */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class ApiDescription implements OASFilter {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, String> PATH_PARAMETERS =
      Map.of(
          "site",
          "The site's name",
          "asset",
          "The asset's name",
          "source",
          "The agent's name",
          "name",
          "The receiver's name",
          "type",
          "The machine type's name",
          "version",
          "The model's version",
          "id",
          "As its list gives it");

  private final IndexView index;

  public ApiDescription(IndexView index) {
    this.index = index;
  }

  @Override
  public void filterOpenAPI(OpenAPI api) {
    JsonNode examples = examples();
    for (var path : Map.copyOf(api.getPaths().getPathItems()).entrySet()) {
      if (path.getValue().getOperations().isEmpty()) {
        api.getPaths().removePathItem(path.getKey());
      }
      path.getValue()
          .getOperations()
          .forEach(
              (method, operation) ->
                  describe(path.getKey(), operation, examples.path(method + " " + path.getKey())));
      Stream.concat(
              Stream.ofNullable(path.getValue().getParameters()),
              path.getValue().getOperations().values().stream()
                  .flatMap(operation -> Stream.ofNullable(operation.getParameters())))
          .flatMap(List::stream)
          .filter(parameter -> parameter.getIn() == Parameter.In.PATH)
          .forEach(parameter -> parameter.setDescription(PATH_PARAMETERS.get(parameter.getName())));
    }
    Schema problem = OASFactory.createSchema().addType(Schema.SchemaType.OBJECT);
    for (var field : Problem.class.getRecordComponents()) {
      problem.addProperty(
          field.getName(),
          OASFactory.createSchema()
              .addType(
                  field.getType() == int.class
                      ? Schema.SchemaType.INTEGER
                      : Schema.SchemaType.STRING));
    }
    api.getComponents()
        .addSchema("Problem", problem.addExample(plain(examples.path("problem"))))
        .addSecurityScheme(
            "token",
            OASFactory.createSecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer"));
    api.addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme("token"));
    new Nulls(index).markIn(api.getComponents().getSchemas());
  }

  private void describe(String path, Operation operation, JsonNode example) {
    operation.setDescription(roleInWords(String.valueOf(operation.getOperationId())));
    String subject =
        path.replaceFirst(
            "^/api/v1(/sites/\\{site}(?=/)(/assets/\\{asset}(?=/))?)?/([a-z-]+).*", "$3");
    operation.setTags(List.of(Set.of("pause", "resume").contains(subject) ? "assets" : subject));
    operation.setOperationId(String.valueOf(operation.getOperationId()).replace("Resource_", "_"));
    if (operation.getRequestBody() != null) {
      illustrate(operation.getRequestBody().getContent(), example.path("request"));
    }
    operation
        .getResponses()
        .getAPIResponses()
        .values()
        .forEach(response -> illustrate(response.getContent(), example.path("response")));
    operation
        .getResponses()
        .addAPIResponse(
            "default",
            OASFactory.createAPIResponse()
                .description("An RFC 9457 problem")
                .content(
                    OASFactory.createContent()
                        .addMediaType(
                            Problem.MEDIA_TYPE,
                            OASFactory.createMediaType()
                                .schema(OASFactory.createSchema().ref("Problem")))));
  }

  /** Quarkus makes an operation's id of its class and its method. */
  private String roleInWords(String operationId) {
    return Resources.methodsIn(index)
        .filter(
            route ->
                Modifier.isPublic(route.getModifiers())
                    && operationId.equals(
                        route.getDeclaringClass().getSimpleName() + "_" + route.getName()))
        .findFirst()
        .flatMap(Roles::neededFor)
        .map(role -> role.equals(Roles.ADMIN_OF_ALL_SITES) ? "admin, for all sites" : role)
        .map(role -> "Needs the role " + role + ".")
        .orElse("Nobody may call this.");
  }

  /** An example that is text is for a table or a stream, and any other for JSON. */
  private static void illustrate(@Nullable Content content, JsonNode example) {
    if (content != null && !example.isMissingNode()) {
      content.getMediaTypes().entrySet().stream()
          .filter(
              type ->
                  example.isTextual()
                      ? type.getKey().matches("text/(csv|event-stream)")
                      : type.getKey().endsWith("json"))
          .forEach(type -> type.getValue().setExample(plain(example)));
    }
  }

  private static Object plain(JsonNode json) {
    return JSON.convertValue(json, Object.class);
  }

  private static JsonNode examples() {
    try (InputStream file =
        requireNonNull(ApiDescription.class.getResourceAsStream("/openapi-examples.json"))) {
      return JSON.readTree(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
