package io.m2ad.control.api;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;

/** Adds to the OpenAPI document what holds for every route: the token, and problems as errors. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class ApiDescription implements OASFilter {
  @Override
  public Operation filterOperation(Operation operation) {
    Schema problem = OASFactory.createSchema().ref("Problem");
    operation
        .getResponses()
        .addAPIResponse(
            "default",
            OASFactory.createAPIResponse()
                .description("An RFC 9457 problem")
                .content(
                    OASFactory.createContent()
                        .addMediaType(
                            Problem.MEDIA_TYPE, OASFactory.createMediaType().schema(problem))));
    return operation;
  }

  @Override
  public void filterOpenAPI(OpenAPI api) {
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
        .addSchema("Problem", problem)
        .addSecurityScheme(
            "token",
            OASFactory.createSecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer"));
    api.addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme("token"));
  }
}
