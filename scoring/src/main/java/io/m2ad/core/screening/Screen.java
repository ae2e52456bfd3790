package io.m2ad.core.screening;

import io.m2ad.core.detector.Detector;
import io.m2ad.core.detector.SensorScale;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.KnownCodes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Tells a live row's measurements from codes, dropouts and frozen values. Immutable. */
public final class Screen {
  /** Lets every value through. */
  public static final Screen NONE = new Screen(List.of(), 0);

  final List<SignalRule> rules;

  /** The repeats of all sensors at once that chance does not explain. */
  final int rowRepeatLimit;

  /** False for one that is made anew from its model each time, and needs no memory of rows. */
  final boolean stored;

  // What every row is checked against, laid out for speed.
  final String[] signals;
  final double[] lows;
  final double[] highs;
  final boolean[] sensors;

  Screen(List<SignalRule> rules, int rowRepeatLimit) {
    this(rules, rowRepeatLimit, true);
  }

  private Screen(List<SignalRule> rules, int rowRepeatLimit, boolean stored) {
    this.stored = stored;
    this.rules = List.copyOf(rules);
    this.rowRepeatLimit = rowRepeatLimit;
    this.signals = rules.stream().map(SignalRule::signal).toArray(String[]::new);
    this.lows = rules.stream().mapToDouble(SignalRule::low).toArray();
    this.highs = rules.stream().mapToDouble(SignalRule::high).toArray();
    this.sensors = new boolean[signals.length];
    for (int k = 0; k < sensors.length; k++) {
      sensors[k] = rules.get(k).sensor();
    }
  }

  /**
   * This screen or, if it has no rules, one that finds codes by the detector's training ranges.
   * That is all that a model of release 0.1.0 knows of its history.
   */
  public Screen orForCodes(Detector detector) {
    if (!rules.isEmpty()) {
      return this;
    }
    Map<String, SignalRule> found = new LinkedHashMap<>();
    detector.scales().forEach(scale -> found.putIfAbsent(scale.signal(), forCodes(scale)));
    for (String covariate : detector.covariates()) {
      // Its range is not known. To lose one of its readings is cheap, as the detector guesses it.
      found.putIfAbsent(covariate, SignalRule.forCodes(covariate, false, 0, 999));
    }
    return new Screen(List.copyOf(found.values()), 0, false);
  }

  /** A range that ends in a code was stretched by it, and then only its other end is known. */
  private static SignalRule forCodes(SensorScale scale) {
    double low = scale.centre() - scale.halfRange();
    double high = scale.centre() + scale.halfRange();
    boolean lowIsCode = KnownCodes.isPlain(low) && low < 0;
    boolean highIsCode = KnownCodes.isPlain(high) && high > 0;
    if (lowIsCode || highIsCode) {
      double known = lowIsCode == highIsCode ? 0 : lowIsCode ? high : low;
      low = Math.min(0, known);
      high = Math.max(known, highIsCode ? Math.min(999, high / 2) : 0);
    }
    return SignalRule.forCodes(scale.signal(), true, low, high);
  }

  /** A stream that has seen nothing. */
  public ScreenStream open() {
    return new ScreenStream(this);
  }

  /** A stream that goes on from what {@link ScreenStream#save} wrote. */
  public ScreenStream restore(BinaryReader state) {
    ScreenStream stream = open();
    stream.restore(state);
    return stream;
  }

  public void write(BinaryWriter out) {
    out.putList(stored ? rules : List.of(), SignalRule::write).putInt(rowRepeatLimit);
  }

  public static Screen read(BinaryReader in) {
    return new Screen(in.getList(SignalRule::read), in.getInt());
  }
}
