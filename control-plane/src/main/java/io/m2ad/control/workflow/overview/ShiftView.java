package io.m2ad.control.workflow.overview;

import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.lifecycle.journal.Shift;
import io.m2ad.lifecycle.shift.Finding;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A shift as the API shows it. */
@Schema(name = "Shift")
public record ShiftView(
    int id,
    @Schema(enumeration = {"open", "retrained", "ended"}) String state,
    @Schema(enumeration = {"new-normal", "settling", "unsure", "degradation"}) String course,
    @Schema(
            description = "What people have said of it or of its alert",
            enumeration = {"fault", "new-normal"})
        @Nullable String verdict,
    @Schema(description = "The first row with unusual errors") Instant since,
    @Schema(description = "The first row that a retraining would learn") Instant regimeFrom,
    boolean afterMaintenance,
    Instant detected,
    @Nullable Instant end,
    @Schema(description = "The model under which it was found") int modelVersion,
    @Schema(description = "Those that moved, farthest first") List<Sensor> sensors) {

  @Schema(name = "ShiftedSensor")
  public record Sensor(
      String signal,
      String course,
      @Schema(description = "The size of its errors over that in training") double errorRatio,
      @Schema(description = "Its mean distance from what was expected, in its own unit")
          double offset,
      @Schema(description = "Whether that is within what is forgiven as drift") boolean minor) {}

  /** Refuses one that the asset does not have. */
  public static Shift find(Journal journal, int id) {
    return journal
        .shift(id)
        .orElseThrow(() -> ApiException.notFound("the asset has no shift " + id));
  }

  public static ShiftView of(Shift shift, Journal journal) {
    Finding finding = shift.finding();
    return new ShiftView(
        shift.id(),
        shift.isOpen() ? "open" : shift.retrained() ? "retrained" : "ended",
        Fields.spelling(finding.course()),
        journal.verdictOn(shift).map(Fields::spelling).orElse(null),
        finding.since(),
        shift.regimeFrom(),
        finding.repaired() != null,
        shift.detected(),
        shift.end(),
        shift.modelVersion(),
        finding.sensors().stream()
            .map(
                moved ->
                    new Sensor(
                        moved.signal(),
                        Fields.spelling(moved.course()),
                        moved.errorRatio(),
                        moved.offset(),
                        moved.minor()))
            .toList());
  }
}
