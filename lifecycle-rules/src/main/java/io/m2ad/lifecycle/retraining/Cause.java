package io.m2ad.lifecycle.retraining;

import io.m2ad.lifecycle.Rows;

/** Why a model is trained. */
public enum Cause {
  /** The asset has no model, and enough rows for one. */
  ENOUGH_ROWS(0),
  REQUEST(3 * Rows.BLOCK),
  SHIFT(Rows.WINDOW),
  /** An alert that left no shift behind was marked as a new normal. */
  FEEDBACK(2 * Rows.WINDOW),
  HISTORY_GREW(2 * Rows.WINDOW),
  SCHEDULE(2 * Rows.WINDOW),
  /** An agent reads a signal in a new way, such as in another unit. */
  READING_CHANGED(Rows.WINDOW),
  /** A sensor that the model lacks is not scored meanwhile, so few rows are held back. */
  NEW_SENSOR(Rows.WINDOW),
  /** The asset has too few rows for a model of its own, and siblings that have more. */
  BORROWED(0);

  private final int heldBack;

  Cause(int heldBack) {
    this.heldBack = heldBack;
  }

  /**
   * The newest rows, on which the candidate is tried and not trained. Where nothing is urgent they
   * are many, so that wear which began among the training rows has had time to show.
   */
  public int heldBack() {
    return heldBack;
  }

  /** Whether the asset is meant to be as it was. */
  public boolean isRoutine() {
    return this == HISTORY_GREW || this == SCHEDULE || this == NEW_SENSOR;
  }

  /** Whether the life cycle, and not a person or the first rows, starts it. */
  public boolean isUnasked() {
    return this != ENOUGH_ROWS && this != BORROWED && this != REQUEST;
  }
}
