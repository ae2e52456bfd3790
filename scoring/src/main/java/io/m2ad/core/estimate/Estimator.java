package io.m2ad.core.estimate;

import io.m2ad.core.baseline.ChangeRules;
import io.m2ad.core.baseline.Tracker;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.detector.Detector;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Estimates each sensor from what the machine is doing now: from the covariates and the other
 * sensors of the same row, and never from its own past. A detector finds what is sudden, and this
 * finds what is slow. Immutable, and safe to share.
 */
public final class Estimator {
  /**
   * A sibling's rows fit a new machine at the load and weather of its first days. At others, the
   * two may be this share of a sensor's range apart.
   */
  private static final double SIBLINGS_APART = 0.07;

  final Inputs inputs;
  final Modes modes;
  final Limits limits;
  final Regression whole;

  /** The mixtures and the Gamma of the sensors' running errors, which are in limits. */
  final Calibration sum;

  /** For each sensor, how large a steady error of the detector's is left to the estimate. */
  final double[] wander;

  private final Relations relations;
  private final List<int[]> related;
  private final ChangeRules changeRules;

  Estimator(
      Inputs inputs,
      Relations relations,
      List<int[]> related,
      Modes modes,
      Limits limits,
      Calibration sum,
      double[] wander,
      ChangeRules changeRules) {
    this.inputs = inputs;
    this.relations = relations;
    this.related = related;
    this.modes = modes;
    this.limits = limits;
    this.sum = sum;
    this.wander = wander;
    this.changeRules = changeRules;
    this.whole = without(new BitSet());
  }

  public ChangeRules changeRules() {
    return changeRules;
  }

  /** The operating modes that the history had. */
  public List<Conditions.Mode> modes() {
    return modes.all();
  }

  /** Empty if the sensors follow no common load. */
  public Optional<LoadBounds> loadBounds() {
    return modes.load().bounds(inputs);
  }

  /** The same, with room in its limits for a machine that is only like those of its history. */
  public Estimator borrowed() {
    return new Estimator(
        inputs,
        relations,
        related,
        modes,
        limits.allowing(SIBLINGS_APART),
        sum,
        wander,
        changeRules);
  }

  /** The error that nearly all of a sensor's healthy rows stay within, in its own unit. */
  public double bandOf(int sensor) {
    return limits.bands()[sensor] * inputs.signals().get(sensor).range();
  }

  /** One that has seen nothing, beside a detector whose errors the tracker re-bases. */
  public Estimation open(Detector detector, Tracker tracker) {
    return new Estimation(this, detector, tracker);
  }

  Regression without(BitSet terms) {
    return new Regression(inputs, relations, related, terms);
  }

  public void write(BinaryWriter out) {
    inputs.write(out);
    relations.write(out);
    Inputs.writeGroups(related, out);
    modes.write(out);
    limits.write(out);
    sum.write(out);
    changeRules.write(out.putDoubles(wander));
  }

  public static Estimator read(BinaryReader in) {
    return new Estimator(
        Inputs.read(in),
        Relations.read(in),
        Inputs.readGroups(in),
        Modes.read(in),
        Limits.read(in),
        Calibration.read(in),
        in.getDoubles(),
        ChangeRules.read(in));
  }
}
