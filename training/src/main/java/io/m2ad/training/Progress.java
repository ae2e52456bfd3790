package io.m2ad.training;

/** Hears how far a training is. It may throw to abandon the training. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (done, total) -> {};

  /** Early stopping may end a training before {@code done} reaches {@code total}. */
  void report(int done, int total);
}
