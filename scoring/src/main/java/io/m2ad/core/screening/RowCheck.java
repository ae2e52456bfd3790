package io.m2ad.core.screening;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The close look at one live row in which something is suspect. */
final class RowCheck {
  /** With one noisy signal in this many at rest, the machine is, and the others may hold still. */
  private static final int RESTING_ONE_IN = 5;

  /**
   * Signals that froze together differ by this many repeats, as one may have repeated by chance.
   */
  private static final int TOGETHER = 2;

  /** A signal with a higher limit is coarse: it holds still whenever its machine is calm. */
  private static final int FINE_LIMIT = 9;

  /** With no higher limit for whole rows, they hardly ever repeated in the history. */
  private static final int RARE_REPEATS = 4;

  /** A limit is a chance of one in a million, so half of one is one in a thousand. */
  private static final double LIKELY = 0.5;

  /** One signal alone is stuck after this many times its limit. */
  private static final int LIMITS_ALONE = 5;

  private final List<SignalRule> rules;
  private final int rowRepeatLimit;
  private final int[] repeats;

  /** NaN where the row has no number, or a flawed one. */
  private final double[] values;

  private final Map<String, Flaw> flaws = new LinkedHashMap<>();

  RowCheck(Screen screen, double[] values, int[] repeats) {
    this.rules = screen.rules;
    this.rowRepeatLimit = screen.rowRepeatLimit;
    this.repeats = repeats;
    this.values = values;
  }

  Map<String, Flaw> flaws() {
    boolean zero = false;
    for (int k = 0; k < values.length; k++) {
      SignalRule rule = rules.get(k);
      if (values[k] == 0) {
        zero |= rule.zeroRows() > 0;
      } else if (values[k] < rule.low() || values[k] > rule.high()) {
        Flaw flaw = rule.flawOf(values[k]);
        if (flaw != null) {
          mark(k, flaw);
        }
      }
    }
    if (zero) {
      markZeros();
    }
    if (!isAtRest()) {
      Flaw frozen = holdsUnusualReading() ? Flaw.STUCK : Flaw.FROZEN;
      markFrozenRow(frozen);
      markHeldSignals(frozen);
    }
    return flaws;
  }

  /**
   * Short of a whole row of them, a 0 is believed once it lasts, or another sensor bears it out.
   */
  private void markZeros() {
    int sensors = 0;
    int zeros = 0;
    boolean impossible = false;
    boolean borneOut = false;
    for (int k = 0; k < values.length; k++) {
      SignalRule rule = rules.get(k);
      if (rule.sensor() && !Double.isNaN(values[k])) {
        sensors++;
        zeros += values[k] == 0 ? 1 : 0;
        impossible |= values[k] == 0 && rule.zeroRows() > 0;
        borneOut |= values[k] != 0 && rule.isUnusual(values[k]);
      }
    }
    boolean all = impossible && sensors >= 2 && zeros == sensors;
    boolean othersAsUsual = !borneOut && zeros < sensors;
    for (int k = 0; k < values.length; k++) {
      SignalRule rule = rules.get(k);
      if (values[k] == 0
          && (all || (repeats[k] < rule.zeroRows() && (rule.dropsOut() || othersAsUsual)))) {
        mark(k, Flaw.ZERO);
      }
    }
  }

  private boolean isAtRest() {
    int noisy = 0;
    int resting = 0;
    for (int k = 0; k < values.length; k++) {
      if (isNoisy(k)) {
        noisy++;
        resting += rules.get(k).restsAt(values[k]) ? 1 : 0;
      }
    }
    return RESTING_ONE_IN * resting >= noisy;
  }

  /** A feed that froze on an unusual reading is still scored: the machine was last seen unwell. */
  private boolean holdsUnusualReading() {
    for (int k = 0; k < values.length; k++) {
      if (isNoisy(k)
          && rules.get(k).sensor()
          && repeats[k] > 0
          && rules.get(k).isUnusual(values[k])) {
        return true;
      }
    }
    return false;
  }

  private void markFrozenRow(Flaw frozen) {
    int noisy = 0;
    int least = Integer.MAX_VALUE;
    double limitsPerRepeat = 0;
    for (int k = 0; k < values.length; k++) {
      if (rules.get(k).sensor() && !Double.isNaN(values[k])) {
        least = Math.min(least, repeats[k]);
        if (isNoisy(k)) {
          noisy++;
          limitsPerRepeat += 1.0 / rules.get(k).repeatLimit();
        }
      }
    }
    // Even the first repeat can look like a fault, and to lose a row that says nothing new is
    // cheap.
    boolean likely = rowRepeatLimit <= RARE_REPEATS && least * limitsPerRepeat >= LIKELY;
    if (noisy < 2 || (least < rowRepeatLimit && !likely)) {
      return;
    }
    for (int k = 0; k < values.length; k++) {
      if (!Double.isNaN(values[k])
          && (rules.get(k).sensor() || (isNoisy(k) && repeats[k] >= least))) {
        mark(k, frozen);
      }
    }
  }

  /** Signals that stopped together are frozen once they have used up two limits between them. */
  private void markHeldSignals(Flaw frozen) {
    int[] held = new int[values.length];
    int count = 0;
    for (int k = 0; k < values.length; k++) {
      SignalRule rule = rules.get(k);
      if (isNoisy(k)
          && 2 * repeats[k] >= rule.repeatLimit()
          && rule.isWorking(values[k])
          && !rule.restsAt(values[k])) {
        held[count++] = k;
      }
    }
    for (int i = 0; i < count; i++) {
      int k = held[i];
      double limits = 0;
      for (int j = 0; j < count && limits < 2; j++) {
        if (Math.abs(repeats[held[j]] - repeats[k]) <= TOGETHER
            && rules.get(held[j]).repeatLimit() <= FINE_LIMIT) {
          limits += Math.min(1, (double) repeats[held[j]] / rules.get(held[j]).repeatLimit());
        }
      }
      if (limits >= 2) {
        mark(k, frozen);
      } else if (repeats[k]
          >= Math.max(Repeats.FEWEST_ALONE, LIMITS_ALONE * rules.get(k).repeatLimit())) {
        mark(k, Flaw.STUCK);
      }
    }
  }

  private boolean isNoisy(int k) {
    return !Double.isNaN(values[k]) && rules.get(k).isNoisy();
  }

  private void mark(int k, Flaw flaw) {
    flaws.put(rules.get(k).signal(), flaw);
    values[k] = Double.NaN;
  }
}
