package io.m2ad.control.model;

import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.protocol.ModelRef;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What never changes about one version of an asset's model. */
public record ModelSummary(
    int version,
    String sha256,
    Instant createdAt,
    @Schema(description = "The training that made it") long training,
    String detector,
    long seed,
    int rows,
    Instant historyStart,
    Instant historyEnd,
    @Schema(description = "Trained on so few rows that its threshold is widened")
        boolean provisional,
    double threshold,
    List<String> sensors,
    List<String> covariates,
    List<String> warnings,
    @Schema(description = "The siblings whose rows it has learnt too") List<String> borrowedFrom) {

  /** One that an earlier release stored has no {@code borrowedFrom}. */
  public ModelSummary {
    borrowedFrom = Objects.requireNonNullElse(borrowedFrom, List.of());
  }

  static ModelSummary of(ModelRef ref, Model model, long training, Instant now) {
    Manifest manifest = model.manifest();
    return new ModelSummary(
        ref.version(),
        ref.sha256(),
        now.truncatedTo(ChronoUnit.SECONDS),
        training,
        manifest.definition().detector(),
        manifest.definition().seed(),
        manifest.rows(),
        manifest.historyStart(),
        manifest.historyEnd(),
        manifest.provisional(),
        model.calibration().gamma().threshold(),
        model.detector().sensors(),
        model.detector().covariates(),
        manifest.warnings(),
        manifest.borrowedFrom());
  }
}
