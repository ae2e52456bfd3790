package io.m2ad.core.detector;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.util.List;

/** A trained way to turn rows into per-sensor errors. Immutable, and safe to share. */
public interface Detector {
  /** The signals that it gives errors for. */
  List<String> sensors();

  /** The signals that it only reads. */
  List<String> covariates();

  /** How many later rows it needs before a row's errors are known. */
  int lag();

  /** A stream that has seen nothing. Its first rows may give no errors. */
  ErrorStream open();

  ErrorStream restore(BinaryReader state);

  /** Writes what the detector's entry in {@link Detectors} reads. */
  void write(BinaryWriter out);
}
