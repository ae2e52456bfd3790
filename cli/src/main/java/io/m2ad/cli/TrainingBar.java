package io.m2ad.cli;

import io.m2ad.training.Progress;
import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A training's progress bar on standard error: redrawn in a terminal, a line now and then in a log.
 */
final class TrainingBar implements Progress, AutoCloseable {
  private static final int WIDTH = 72;

  private final PrintWriter err;
  private final boolean terminal = Boolean.getBoolean("m2ad.terminal");
  private @Nullable ProgressBar bar;

  TrainingBar(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void report(int done, int total) {
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName("training")
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .hideEta()
              .setUpdateIntervalMillis(terminal ? 200 : 5000)
              .setConsumer(
                  new DelegatingProgressBarConsumer(
                      line -> err.printf(terminal ? "\r%s" : "%s%n", line), WIDTH))
              .build();
    }
    bar.stepTo(done);
  }

  /** Fills the bar, also where early stopping ended the training before its last epoch. */
  void finish() {
    if (bar != null) {
      bar.stepTo(bar.getMax());
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      if (terminal) {
        err.println();
      }
    }
  }
}
