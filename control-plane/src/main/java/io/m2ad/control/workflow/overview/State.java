package io.m2ad.control.workflow.overview;

import io.m2ad.control.model.Training;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Where an asset stands on its way to being scored. */
public enum State {
  WAITING_FOR_ROWS,
  WAITING_FOR_TRAINING,
  TRAINING,
  TRAINING_FAILED,
  WAITING_FOR_JOB,
  MONITORING,
  CANNOT_JUDGE,
  PAUSED,
  SET_ASIDE,
  RETIRED;

  /** The latest training and the count of rows are asked for only if they matter. */
  public static State of(
      boolean retired,
      boolean paused,
      boolean setAside,
      boolean active,
      boolean intended,
      boolean cannotJudge,
      Supplier<Optional<Training.State>> latest,
      BooleanSupplier enoughRows) {
    if (retired) {
      return RETIRED;
    }
    if (paused) {
      return PAUSED;
    }
    if (setAside) {
      return SET_ASIDE;
    }
    if (active) {
      return cannotJudge ? CANNOT_JUDGE : MONITORING;
    }
    if (intended) {
      return WAITING_FOR_JOB;
    }
    return latest
        .get()
        .map(
            training ->
                switch (training) {
                  case QUEUED -> WAITING_FOR_TRAINING;
                  case RUNNING, SUCCEEDED -> TRAINING;
                  case FAILED -> TRAINING_FAILED;
                })
        .orElseGet(() -> enoughRows.getAsBoolean() ? WAITING_FOR_TRAINING : WAITING_FOR_ROWS);
  }
}
