package io.m2ad.benchmark;

/** A way to judge an asset's test rows from its training rows. It never sees a label. */
sealed interface Method permits Control, Variant {
  /** Its name in tables, in options and in the results folder. */
  String title();
}
