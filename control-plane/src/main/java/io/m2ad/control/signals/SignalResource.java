package io.m2ad.control.signals;

import io.m2ad.control.access.Visit;
import io.m2ad.control.agents.AgentTable;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.api.Page;
import io.m2ad.control.api.Paging;
import io.m2ad.control.api.Precondition;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetPath;
import io.m2ad.control.assets.AssetView;
import io.m2ad.control.assets.Definitions;
import io.m2ad.control.history.SignalNames;
import io.m2ad.control.models.ActivationTable;
import io.m2ad.control.models.Pusher;
import io.m2ad.control.review.ReviewTable;
import io.m2ad.control.review.Situations;
import io.m2ad.control.store.Database;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.model.Model;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Liveness;
import io.m2ad.lifecycle.dropout.SignalWatch;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Shows and sets which of an asset's signals count, and how much. */
@Path(AssetPath.TEMPLATE + "/signals")
@Produces(MediaType.APPLICATION_JSON)
public class SignalResource {
  private final Database database;
  private final Definitions definitions;
  private final Pusher pusher;
  private final Visit visit;

  SignalResource(Database database, Definitions definitions, Pusher pusher, Visit visit) {
    this.database = database;
    this.definitions = definitions;
    this.pusher = pusher;
    this.visit = visit;
  }

  @Schema(name = "SignalsRequest")
  record Request(
      @Schema(required = true, description = "By name; null restores the defaults")
          Map<String, AssetView.Signal> signals) {}

  @Schema(name = "Signal")
  record View(
      String signal,
      @Schema(
              description = "Null if the model does not have it",
              enumeration = {"sensor", "covariate"})
          @Nullable String role,
      @Schema(enumeration = {"live", "silent", "stuck", "excluded", "new"}) String state,
      @Schema(description = "The first row of its silence, or of its stuck value")
          @Nullable Instant since,
      @Nullable Instant lastSeen,
      @Schema(description = "In the calibration that is in force") double weight,
      @Schema(description = "While every sensor is live") double fullWeight,
      @Schema(description = "Whether it is kept from being re-based") boolean held,
      @Schema(description = "As its agent gives it") @Nullable String unit,
      AssetView.Signal settings) {}

  @Schema(name = "Signals")
  record Signals(
      List<View> items,
      @Nullable String next,
      @Schema(description = "The share of the full weights that is live")
          @Nullable Double liveWeight,
      @Schema(description = "Of the calibration that is in force") @Nullable Double threshold) {}

  @GET
  @Operation(
      summary = "List the model's signals and new ones, by name, each with its state and weight")
  public Signals list(@BeanParam AssetPath path, @BeanParam Paging paging) {
    return database.read(db -> list(db, path.in(db), paging));
  }

  @PATCH
  @Operation(summary = "Change the settings of some signals, by a JSON merge patch")
  @RequestBody(
      content =
          @Content(
              mediaType = "application/merge-patch+json",
              schema = @Schema(implementation = Request.class)))
  public Signals change(
      @BeanParam AssetPath path, @BeanParam Precondition precondition, byte[] body) {
    Fields fields = Bodies.fields(body).only("signals", Precondition.FIELD);
    database.change(
        db -> {
          Asset before = path.in(db);
          visit.note(
              Definitions.changes(
                  before.definition(),
                  definitions
                      .patch(
                          db,
                          before,
                          fields.without(List.of(Precondition.FIELD)).toJson(),
                          precondition,
                          fields)
                      .definition()));
        });
    pusher.announce(path.id());
    return list(path, new Paging());
  }

  private static Signals list(Handle db, Asset asset, Paging paging) {
    if (asset.intendedVersion() != null) {
      return list(db, asset, asset.intendedVersion(), paging);
    }
    Map<String, String> units = new AgentTable(db).units(asset.id());
    Page<View> page =
        paging
            .of(new SignalNames(db, asset).all())
            .map(
                name ->
                    new View(
                        name,
                        null,
                        asset.definition().excludes(name) ? "excluded" : "new",
                        null,
                        null,
                        0,
                        0,
                        false,
                        units.get(name),
                        AssetView.Signal.of(asset.definition(), name)));
    return new Signals(page.items(), page.next(), null, null);
  }

  private static Signals list(Handle db, Asset asset, int version, Paging paging) {
    Situations situations = new Situations(db);
    Model model = situations.model(asset, version);
    Liveness liveness = situations.liveness(asset, version, Situations.journal(db, asset));
    Calibration pushed = new ActivationTable(db).calibrationAt(asset, version, model, Instant.MAX);
    Map<String, Double> weights = pushed.weights();
    Map<String, Double> full = liveness.base().weights();
    Set<String> held = new ReviewTable(db).held(asset);
    List<String> names =
        Stream.concat(
                liveness.habits().gaps().keySet().stream(), liveness.watches().keySet().stream())
            .distinct()
            .sorted()
            .toList();
    Page<String> page = paging.of(names);
    Map<String, String> units = new AgentTable(db).units(asset.id());
    return new Signals(
        page.items().stream()
            .map(
                name ->
                    new View(
                        name,
                        full.containsKey(name)
                            ? "sensor"
                            : model.detector().covariates().contains(name) ? "covariate" : null,
                        Fields.spelling(liveness.health(name)),
                        liveness.since(name),
                        Optional.ofNullable(liveness.watches().get(name))
                            .map(SignalWatch::lastSeen)
                            .orElse(null),
                        weights.getOrDefault(name, 0.0),
                        full.getOrDefault(name, 0.0),
                        held.contains(name),
                        units.get(name),
                        AssetView.Signal.of(asset.definition(), name)))
            .toList(),
        page.next(),
        liveness.liveWeight(),
        pushed.gamma().threshold());
  }
}
