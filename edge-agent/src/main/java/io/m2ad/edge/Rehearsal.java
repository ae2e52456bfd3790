package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.InputSettings;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Tries a configuration's changed inputs beside the running ones, and keeps nothing that they read.
 */
final class Rehearsal {
  private static final long PAUSE_MILLIS = 50;

  private Rehearsal() {}

  /** Throws {@link BadInputException} for the first input that does not work in time. */
  static void run(EdgeConfig config, List<InputSettings> changed, Duration patience)
      throws InterruptedException {
    Map<InputSettings, InputTrial> trials = new LinkedHashMap<>();
    try {
      for (InputSettings input : changed) {
        trials.put(input, InputTrial.open(config, input, patience));
      }
      List<InputTrial> undecided = new ArrayList<>(trials.values());
      for (long began = System.nanoTime();
          !undecided.isEmpty() && System.nanoTime() - began < patience.toNanos(); ) {
        undecided.forEach(trial -> trial.poll(Moment.of(Clock.systemUTC())));
        undecided.removeIf(InputTrial::hasProvedItself);
        Thread.sleep(PAUSE_MILLIS);
      }
      trials.forEach(
          (input, trial) -> {
            String objection = undecided.contains(trial) ? trial.objection() : null;
            if (objection != null) {
              throw new BadInputException(config.placeOf(input.name()) + ": " + objection);
            }
          });
    } finally {
      trials.values().forEach(InputTrial::close);
    }
  }
}
