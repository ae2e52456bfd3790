package io.m2ad.core.model;

import io.m2ad.core.baseline.Change;
import io.m2ad.core.baseline.ChangeRules;
import io.m2ad.core.baseline.Level;
import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.baseline.Tracker;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.ErrorStream;
import io.m2ad.core.detector.SensorErrors;
import io.m2ad.core.estimate.Estimate;
import io.m2ad.core.estimate.Estimation;
import io.m2ad.core.estimate.Estimator;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.screening.ScreenStream;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scores one asset's rows, one at a time, from the past alone. Not for use by several threads. */
public final class Scorer {
  private static final int STATE_VERSION = 2;

  private final ScreenStream screen;
  private final ErrorStream stream;
  private final Tracker tracker;
  private final Model model;
  private final @Nullable Estimation estimation;
  private Instant last;

  /** Whether the estimate has flagged the latest row. */
  private boolean byEstimate;

  private ScoringRules rules;

  /** One that has seen nothing. */
  Scorer(Model model) {
    this(
        model,
        Instant.MIN,
        model.screen().open(),
        model.detector().open(),
        new Tracker(model.baseline(), changeRulesOf(model)));
  }

  private Scorer(
      Model model, Instant last, ScreenStream screen, ErrorStream stream, Tracker tracker) {
    this.model = model;
    this.last = last;
    this.screen = screen;
    this.stream = stream;
    this.tracker = tracker;
    this.estimation =
        model.estimator().map(estimator -> estimator.open(model.detector(), tracker)).orElse(null);
    this.rules = ScoringRules.of(model.manifest().definition());
    direct();
  }

  private static @Nullable ChangeRules changeRulesOf(Model model) {
    return model.estimator().map(Estimator::changeRules).orElse(null);
  }

  /** Changes the rules from the next row on. They are not part of the saved state. */
  public Scorer under(ScoringRules other) {
    boolean redirected = !Objects.equals(rules.directions(), other.directions());
    rules = other;
    if (redirected) {
      direct();
    }
    return this;
  }

  private void direct() {
    if (estimation != null) {
      estimation.direct(
          Objects.requireNonNullElseGet(
              rules.directions(), model.manifest().definition()::directions));
    }
  }

  /**
   * Takes the next row, and gives the score that thereby became known: this row's or, for a
   * detector with a lag, an earlier one's. A quiet row has no score, nor has one with none of the
   * weighted sensors.
   */
  public Optional<Score> accept(Row row) {
    return accept(row, time -> model.calibration());
  }

  /** The same, under the calibration that is in force at the scored row's time. */
  public Optional<Score> accept(Row row, Function<Instant, Calibration> calibrationAt) {
    if (!row.time().isAfter(last)) {
      throw new IllegalArgumentException(
          "the row at %s does not follow the one at %s".formatted(row.time(), last));
    }
    last = row.time();
    if (rules.quiet().covers(row)) {
      return Optional.empty();
    }
    Row clean = screen.accept(model.manifest().definition().computed().addTo(row));
    return judge(clean, stream.accept(clean).orElse(null), calibrationAt);
  }

  private Optional<Score> judge(
      Row row, @Nullable SensorErrors raw, Function<Instant, Calibration> calibrationAt) {
    Estimate estimate = estimation == null ? null : estimation.accept(row, raw, calibrationAt);
    if (estimation == null || estimate == null) {
      return raw == null
          ? Optional.empty()
          : Score.of(
              raw,
              tracker.next(raw, rules.rebasing()),
              tracker.levels(),
              calibrationAt.apply(raw.time()));
    }
    byEstimate = estimate.severity() > 1;
    double[] errors =
        raw == null ? null : tracker.next(estimation.excused(raw, estimate), rules.rebasing());
    estimation.account(estimate, rules.rebasing());
    return raw == null || errors == null
        ? Optional.empty()
        : Verdict.of(
            raw,
            errors,
            estimation.levels(),
            calibrationAt.apply(raw.time()),
            new Verdict.Beside(model.estimator().orElseThrow(), estimate));
  }

  /**
   * The state at the end of a history, in which nothing is re-based.
   *
   * @param stream the detector's, after the history
   * @param errors what it gave for each row of the history
   */
  static byte[] stateAfter(
      Model model, Series history, ErrorStream stream, List<Optional<SensorErrors>> errors) {
    Scorer scorer =
        new Scorer(
            model,
            model.manifest().historyEnd(),
            model.screen().open(),
            stream,
            new Tracker(model.baseline(), changeRulesOf(model)));
    scorer.under(scorer.rules.with(Rebasing.NONE));
    for (int t = 0; t < errors.size(); t++) {
      scorer.judge(history.rows().get(t), errors.get(t).orElse(null), time -> model.calibration());
    }
    return scorer.save();
  }

  /**
   * The work of explaining the score that was given last with more care, if the detector can. It
   * gives the same verdict with other shares and expected values. Any thread may do it, and later
   * rows do not change it.
   *
   * @param inForce the calibration that the score was given under
   */
  public Optional<Supplier<Score>> explanation(Score latest, Calibration inForce) {
    return secondLook()
        .map(
            look -> {
              Tracker copy = tracker.copy();
              return () -> {
                List<SensorErrors> rows = look.get();
                return Score.of(rows.get(rows.size() - 1), copy.anew(rows), copy.levels(), inForce)
                    .filter(revised -> !revised.topSensors().isEmpty())
                    .map(revised -> latest.with(revised.sensors()))
                    .orElse(latest);
              };
            });
  }

  /** Whether there is an {@link #explanation}, without the cost of preparing it. */
  public boolean canExplain() {
    return secondLook().isPresent();
  }

  /** The detector cannot explain what the estimate has found. */
  private Optional<Supplier<List<SensorErrors>>> secondLook() {
    return byEstimate ? Optional.empty() : stream.secondLook();
  }

  /** The sensors whose level has changed since the training, and has not come back. */
  public Map<String, Level> levelChanges() {
    Map<String, Level> changes = new LinkedHashMap<>();
    List<Level> levels = estimation == null ? tracker.levels() : estimation.levels();
    for (int k = 0; k < levels.size(); k++) {
      if (levels.get(k).changed() != null) {
        changes.put(model.calibration().sensors().get(k).signal(), levels.get(k));
      }
    }
    if (!changes.isEmpty()) {
      watchList().stream()
          .filter(change -> !change.takenAsNormal())
          .map(Change::signal)
          .forEach(changes::remove);
    }
    return changes;
  }

  /**
   * The sensors that are not where the model has them, whether or not that raises an alert. A model
   * with no estimator keeps no such list.
   */
  public List<Change> watchList() {
    return estimation == null ? List.of() : estimation.watchList();
  }

  public byte[] save() {
    BinaryWriter out = new BinaryWriter().putInt(STATE_VERSION).putInstant(last);
    stream.save(out);
    tracker.save(out);
    screen.save(out);
    if (estimation != null) {
      estimation.save(out.putBoolean(byEstimate));
    }
    return out.toBytes();
  }

  static Scorer restore(Model model, byte[] state) {
    BinaryReader in = new BinaryReader(state);
    int version = in.getVersion(1, STATE_VERSION, "the scorer's state");
    Instant last = in.getInstant();
    ErrorStream stream = model.detector().restore(in);
    Tracker tracker = Tracker.restore(model.baseline(), changeRulesOf(model), in);
    ScreenStream screen = version == 1 ? model.screen().open() : model.screen().restore(in);
    Scorer scorer = new Scorer(model, last, screen, stream, tracker);
    if (scorer.estimation != null) {
      scorer.byEstimate = in.getBoolean();
      scorer.estimation.restore(in);
    }
    return scorer;
  }
}
