package io.m2ad.control.api;

import io.m2ad.core.io.Sha256;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Json;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one edit from overwriting another: by If-Match, by If-None-Match, or by the {@code
 * revision} in the body.
 */
public class Precondition {
  public static final String FIELD = "revision";

  @HeaderParam("If-Match")
  @Parameter(
      description = "The ETag that was read; the edit is refused with 412 if it has changed since")
  @Nullable String ifMatch;

  @HeaderParam("If-None-Match")
  @Parameter(description = "* refuses with 412 what exists already")
  @Nullable String ifNoneMatch;

  /** It follows from the settings, so that it changes just when they do. */
  public static String revisionOf(Object settings) {
    return Sha256.hex(Json.encode(settings)).substring(0, 16);
  }

  public static <T> RestResponse<T> tagged(Response.Status status, T view, String revision) {
    return RestResponse.ResponseBuilder.create(status, view)
        .header("ETag", '"' + revision + '"')
        .build();
  }

  /** To be called in the edit's transaction. {@code current} is null if nothing is stored yet. */
  public void check(@Nullable String current, Fields body) {
    if (ifMatch != null
        && (current == null || !(ifMatch.strip().equals("*") || ifMatch.contains(current)))) {
      throw new ApiException(
          Response.Status.PRECONDITION_FAILED,
          "changed",
          "If-Match: somebody has changed or removed it since you read it; read it again");
    }
    if (ifNoneMatch != null
        && current != null
        && (ifNoneMatch.strip().equals("*") || ifNoneMatch.contains(current))) {
      throw new ApiException(
          Response.Status.PRECONDITION_FAILED, "exists", "If-None-Match: it exists already");
    }
    check(current, body.text(FIELD).orElse(null));
  }

  /** What is not stored yet may be made from a copy of another. */
  public static void check(@Nullable String current, @Nullable String given) {
    if (current != null && given != null && !given.equals(current)) {
      throw ApiException.conflict(
          "changed",
          FIELD,
          "somebody has changed it since you read it; read it again, or leave this field out to"
              + " overwrite that");
    }
  }
}
