package io.m2ad.training;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.core.BadInputException;
import io.m2ad.core.Release;
import io.m2ad.core.detector.DetectorChoice;
import io.m2ad.core.detector.Detectors;
import io.m2ad.core.detector.aer.AerDetector;
import io.m2ad.core.detector.dynamics.DynamicsDetector;
import io.m2ad.core.detector.fusion.FusionDetector;
import io.m2ad.core.estimate.PastFaults;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.model.Manifest;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFit;
import io.m2ad.core.model.Quiet;
import io.m2ad.core.model.TrainingRows;
import io.m2ad.core.screening.Screen;
import io.m2ad.core.screening.Screening;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Refinement;
import io.m2ad.training.aer.AerTrainer;
import io.m2ad.training.dynamics.DynamicsTrainer;
import io.m2ad.training.forecast.ForecastTrainer;
import io.m2ad.training.fusion.FusionTrainer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Makes a model from an asset's history. The same rows, definition and seed give the same model.
 */
public final class Trainer {
  public static final int LEAST_ROWS = TrainingRows.LEAST;
  public static final int ENOUGH_ROWS = TrainingRows.ENOUGH;
  public static final int PROVISIONAL_BELOW = TrainingRows.PROVISIONAL_BELOW;

  private static final Map<String, Supplier<DetectorTrainer>> TRAINERS =
      Map.of(
          Detectors.DEFAULT,
          ForecastTrainer::new,
          AerDetector.NAME,
          AerTrainer::new,
          FusionDetector.NAME,
          FusionTrainer::new,
          DynamicsDetector.NAME,
          DynamicsTrainer::new);

  private final AssetDefinition definition;
  private final Roles roles;
  private final Series history;
  private final Screening screening;
  private final List<String> pastFaults;

  /** Throws {@link BadInputException} if the history has no sensor or too few rows. */
  public Trainer(Series stored, AssetDefinition given) {
    this(stored, given, List.of());
  }

  /** The same, and no row of {@code vouchedFor} is taken for a past fault. */
  public Trainer(Series stored, AssetDefinition given, List<TimeRange> vouchedFor) {
    requireRows(stored.rows().size(), stored.interval(), "");
    Series all = given.computed().addTo(whileOn(stored, given));
    if (all.rows().size() < LEAST_ROWS) {
      throw new BadInputException(
          "too few rows to train: %d of %d are off by the rule %s, and at least %d others are needed"
              .formatted(
                  stored.rows().size() - all.rows().size(),
                  stored.rows().size(),
                  BadInputException.quote(String.valueOf(given.off())),
                  LEAST_ROWS));
    }
    definition = given.withInterval(all.interval());
    screening = Screening.of(all, definition);
    roles = Roles.of(screening.cleaned(), definition);
    if (roles.sensors().isEmpty()) {
      throw new BadInputException(
          "no signal is left to score: each is text, a covariate, ignored or nearly empty"
              + leftOut());
    }
    Series scored = roles.scoredRows(screening.cleaned());
    requireRows(scored.rows().size(), scored.interval(), leftOut());
    PastFaults faults = pastFaultsIn(scored, vouchedFor);
    history = faults.cleaned();
    pastFaults = faults.findings();
  }

  /** Too short a history keeps its faults, as no model at all would see less. */
  private PastFaults pastFaultsIn(Series rows, List<TimeRange> vouchedFor) {
    PastFaults none = new PastFaults(rows, List.of());
    if (!definition.preset().refinements().contains(Refinement.PAST_FAULTS)) {
      return none;
    }
    PastFaults found =
        PastFaults.in(rows, roles.sensors(), roles.covariates(), definition, vouchedFor);
    return found.cleaned().rows().size() >= LEAST_ROWS
            && Roles.of(found.cleaned(), definition).sensors().containsAll(roles.sensors())
        ? found
        : none;
  }

  private String leftOut() {
    return screening.findings().stream()
        .map(finding -> "; " + finding)
        .collect(Collectors.joining());
  }

  /** A whole training, by the definition's preset. */
  public static Model train(Series all, AssetDefinition definition, Progress progress) {
    Trainer trainer = new Trainer(all, definition);
    return trainer.calibrate(trainer.learn(progress), definition.preset().refinements());
  }

  public AssetDefinition definition() {
    return definition;
  }

  /** The rows that it learns. */
  Series history() {
    return history;
  }

  Roles roles() {
    return roles;
  }

  /** The slow part of a training, which does not depend on how errors are scored. */
  public DetectorTrainer.Fitted learn(Progress progress) {
    List<DetectorTrainer> members =
        Detectors.membersOf(definition.detector()).stream().map(Trainer::trainerOf).toList();
    return (members.size() == 1 ? members.get(0) : new CombinedTrainer(members))
        .fit(history, roles, definition, progress);
  }

  /** It sees a definition that names its own choice alone. */
  private static DetectorTrainer trainerOf(String choice) {
    return (rows, signals, all, progress) ->
        requireNonNull(TRAINERS.get(DetectorChoice.parse(choice).name()))
            .get()
            .fit(
                rows,
                signals,
                all.with(JsonNodeFactory.instance.objectNode().put("detector", choice)),
                progress);
  }

  /** The rest of a training, for a detector that was learnt from the same history. */
  public Model calibrate(DetectorTrainer.Fitted fitted, Set<Refinement> refinements) {
    return calibrate(fitted, refinements, manifest());
  }

  Model calibrate(DetectorTrainer.Fitted fitted, Set<Refinement> refinements, Manifest manifest) {
    return ModelFit.of(
        manifest,
        fitted.detector(),
        fitted.heldOutFactors(),
        history,
        refinements,
        refinements.contains(Refinement.SCREENING) ? screening.screen() : Screen.NONE);
  }

  /** Without the rows in which the machine is off. */
  public static Series whileOn(Series all, AssetDefinition definition) {
    Quiet off = new Quiet(List.of(), definition.off());
    return definition.off() == null
        ? all
        : new Series(all.interval(), all.rows().stream().filter(row -> !off.covers(row)).toList());
  }

  private static void requireRows(int rows, Interval interval, String cause) {
    if (rows < LEAST_ROWS) {
      throw new BadInputException(
          "too few rows to train: %d with values at an interval of %s, and at least %d are needed (%d or more are better)%s"
              .formatted(rows, interval, LEAST_ROWS, ENOUGH_ROWS, cause));
    }
  }

  Manifest manifest() {
    List<Row> rows = history.rows();
    boolean provisional = rows.size() < PROVISIONAL_BELOW;
    List<String> warnings = new ArrayList<>(screening.findings());
    warnings.addAll(roles.warnings());
    warnings.addAll(pastFaults);
    if (provisional) {
      warnings.add(
          "the model is provisional: %d rows are few for its threshold; train again at %d"
              .formatted(rows.size(), PROVISIONAL_BELOW));
    }
    BinaryWriter digests =
        new BinaryWriter()
            .putList(
                rows,
                (row, out) -> {
                  BinaryWriter bytes = new BinaryWriter();
                  row.write(bytes);
                  out.putBytes(Sha256.of(bytes.toBytes()));
                });
    return new Manifest(
        Release.version(),
        definition,
        rows.size(),
        rows.get(0).time(),
        rows.get(rows.size() - 1).time(),
        Sha256.hex(digests.toBytes()),
        provisional,
        warnings);
  }
}
