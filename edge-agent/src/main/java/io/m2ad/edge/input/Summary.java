package io.m2ad.edge.input;

import io.m2ad.core.settings.Fields;

/** What a row says of an interval's numbers. */
public enum Summary {
  MEDIAN,
  MEAN,
  MIN,
  MAX,
  RMS;

  /** The median has the signal's own name, and the others an ending such as {@code -max}. */
  public String nameFor(String signal) {
    return this == MEDIAN ? signal : signal + "-" + Fields.spelling(this);
  }
}
