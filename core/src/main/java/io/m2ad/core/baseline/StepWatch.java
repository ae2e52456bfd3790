package io.m2ad.core.baseline;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Tells a step from wear, by one sensor's blocks of errors. A step comes within a few blocks and
 * then holds still. Wear may look still for a while too, but it never came at once.
 */
final class StepWatch {
  /** The blocks for which a step must hold: a week of hours, so that they take in every shift. */
  static final int HOLD = 7;

  /** The blocks at each end of those, whose worst are compared. An idle day then does not count. */
  static final int END = 3;

  private static final int LEAST_RAISED_BLOCKS = 5;

  /**
   * Raised errors are this multiple of the usual high ones, and {@link #OVER_DRIFT} of what a drift
   * had come to.
   */
  private static final double RAISED = 2;

  private static final double OVER_DRIFT = 1.2;

  /**
   * A jump starts from under this share of its height, and rises by {@link #RAISED} usual high
   * errors or more.
   */
  private static final double JUMP_FROM = 0.4;

  /** How far over its first height a step may settle. */
  private static final double SETTLING = 1.3;

  /**
   * A further stage of a step rises by this factor, from blocks that differed by under a quarter of
   * the rise.
   */
  private static final double STAGE = 1.2;

  /** The ends may differ by this share of the step, and {@link #NOISE} of the usual high error. */
  private static final double STILL = 0.1;

  private static final double NOISE = 0.25;

  private final UsualError usual;

  /** The height that the errors jumped to; 0 unless they are still raised from a jump. */
  private double jump;

  /** The height that they jumped from. */
  private double floor;

  /** The jump that this one came on top of, which counts again if this one passes. */
  private double earlierJump;

  private double earlierFloor;

  StepWatch(UsualError usual) {
    this.usual = usual;
  }

  /** Looks at the block that has just closed, and says whether a step has now held still. */
  boolean settled(Blocks blocks) {
    double[] sizes = blocks.sizes;
    double raised =
        usual.high()
            * Math.max(RAISED, OVER_DRIFT * Math.min(blocks.drifts[0], blocks.drifts[HOLD]));
    double latest = StatUtils.max(sizes, 0, END);
    if (latest < raised) {
      reset();
      return false;
    }
    followJump(sizes, latest);
    double height = Blocks.median(sizes, 0, HOLD);
    return height < SETTLING * jump
        && Math.min(sizes[0], sizes[HOLD - 1]) > raised
        && IntStream.range(0, HOLD).filter(age -> sizes[age] > raised).count()
            >= LEAST_RAISED_BLOCKS
        && Math.abs(latest - StatUtils.max(sizes, HOLD - END, END))
            < STILL * height + NOISE * usual.high();
  }

  private void followJump(double[] sizes, double latest) {
    double now = Blocks.median(sizes, 0, END);
    double before = Blocks.median(sizes, END, HOLD);
    double plateau = Blocks.median(sizes, END, END);
    if (isJump(before, now)) {
      if (jump > 0 && isJump(floor, before)) {
        earlierJump = jump;
        earlierFloor = floor;
      }
      floor = before;
      jump = Math.max(jump, now);
    } else if (!isJump(floor, latest)) {
      // It was a passing fault, on top of wear or of a step.
      jump = earlierJump;
      floor = earlierFloor;
      earlierJump = 0;
    } else if (plateau < SETTLING * jump
        && now > STAGE * plateau
        && Math.abs(sizes[END] - sizes[2 * END - 1]) < (now - plateau) / 4) {
      jump = Math.max(jump, now);
    }
    // A height that the errors have long left must not vouch for wear that reaches it later.
    jump = Math.min(jump, StatUtils.max(sizes, 0, HOLD));
  }

  private boolean isJump(double from, double to) {
    return from - usual.mean() < JUMP_FROM * (to - usual.mean())
        && to - from > RAISED * usual.high();
  }

  void reset() {
    jump = 0;
    earlierJump = 0;
  }

  void save(BinaryWriter out) {
    out.putDouble(jump).putDouble(floor).putDouble(earlierJump).putDouble(earlierFloor);
  }

  void restore(BinaryReader in) {
    jump = in.getDouble();
    floor = in.getDouble();
    earlierJump = in.getDouble();
    earlierFloor = in.getDouble();
  }
}
