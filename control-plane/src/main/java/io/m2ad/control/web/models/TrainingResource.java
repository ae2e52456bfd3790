package io.m2ad.control.web.models;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.model.Training;
import io.m2ad.control.model.Trainings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.web.http.AssetPath;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.RequestTimes;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.workflow.training.TrainingRequests;
import io.m2ad.core.settings.Fields;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Asks for trainings, and shows how they went. */
@Path(AssetPath.TEMPLATE + "/trainings")
@Produces(MediaType.APPLICATION_JSON)
public class TrainingResource {
  private final Assets assets;
  private final Trainings trainings;
  private final TrainingRequests trainingRequests;
  private final RequestTimes times;

  TrainingResource(
      Assets assets, Trainings trainings, TrainingRequests trainingRequests, RequestTimes times) {
    this.times = times;
    this.assets = assets;
    this.trainings = trainings;
    this.trainingRequests = trainingRequests;
  }

  @Schema(name = "TrainingRequest", description = "Every field is optional; \"to\" is not included")
  record Request(Instant from, Instant to, long seed, String detector, String preset) {}

  @Schema(name = "Training")
  record View(
      long id,
      @Schema(enumeration = {"queued", "running", "succeeded", "failed"}) String state,
      @Schema(
              enumeration = {
                "enough-rows",
                "request",
                "shift",
                "feedback",
                "history-grew",
                "borrowed",
                "reading-changed",
                "new-sensor",
                "schedule"
              })
          String cause,
      String reason,
      @Schema(description = "Those in its span when it was queued") int rows,
      @Schema(description = "The rows that it did not learn from, by reason")
          Map<String, Integer> leftOut,
      @Schema(description = "From 0 to 1; it may stop early") double progress,
      Instant requestedAt,
      @Nullable Instant finishedAt,
      @Nullable String error,
      @Nullable Integer modelVersion) {
    static View of(Training training) {
      Instant finished = training.finishedAt();
      return new View(
          training.id(),
          Fields.spelling(training.state()),
          Fields.spelling(training.order().cause()),
          training.reason(),
          training.rows(),
          training.leftOut(),
          training.progress(),
          training.requestedAt().truncatedTo(ChronoUnit.SECONDS),
          finished == null ? null : finished.truncatedTo(ChronoUnit.SECONDS),
          training.error(),
          training.modelVersion());
    }
  }

  @POST
  @RolesAllowed(Roles.OPERATOR)
  @Operation(
      summary = "Queue a training; if the same one is queued or running, that one is the answer")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Request.class)))
  @APIResponse(
      responseCode = "202",
      description = "Queued",
      content = @Content(schema = @Schema(implementation = View.class)))
  public RestResponse<View> request(@BeanParam AssetPath path, byte[] body) {
    Fields fields = Bodies.fields(body).only("from", "to", "seed", "detector", "preset");
    Training training =
        trainingRequests.request(
            path.id(), times.span(fields), fields.without(List.of("from", "to")).toJson());
    return RestResponse.ResponseBuilder.accepted(View.of(training))
        .location(path.below("trainings/" + training.id()))
        .build();
  }

  @GET
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "List the asset's trainings, oldest first")
  public Page<View> list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    Asset asset = assets.get(path.id());
    return paging.of(
        (after, most) -> trainings.after(asset, after, most).stream().map(View::of).toList(),
        View::id);
  }

  @GET
  @Path("{id}")
  @RolesAllowed(Roles.VIEWER)
  @Operation(summary = "Read one training")
  public View read(@BeanParam AssetPath path, @PathParam("id") long id) {
    return trainings
        .find(assets.get(path.id()), id)
        .map(View::of)
        .orElseThrow(() -> ApiException.notFound("the asset has no training " + id));
  }
}
