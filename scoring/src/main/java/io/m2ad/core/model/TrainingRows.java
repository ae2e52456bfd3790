package io.m2ad.core.model;

/** How many rows of history a model needs. */
public final class TrainingRows {
  /** The fewest rows that are accepted on request. */
  public static final int LEAST = 150;

  /** The fewest rows of its own, in which it ran, with which a machine borrows from siblings. */
  public static final int LEAST_TO_BORROW = 7;

  /** The rows at which an asset is trained without being asked: 14 days of hours. */
  public static final int ENOUGH = 336;

  /** With fewer rows, a tail of one in a thousand has not been seen even once. */
  public static final int PROVISIONAL_BELOW = 1000;

  private TrainingRows() {}
}
