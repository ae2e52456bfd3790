package io.m2ad.benchmark;

import io.m2ad.core.series.Series;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One asset of a public set. Only {@link Tally} sees the truth; a method is given the rows alone.
 */
record LabelledAsset(Rows rows, Truth truth) {
  /** What a method may see. */
  record Rows(Series train, Series test, List<String> sensors, List<String> covariates) {}

  /**
   * The publishers' labels.
   *
   * @param anomalous for each test row
   * @param causes the sensors behind an anomaly, where the set names them
   */
  record Truth(boolean[] anomalous, Map<Run, Set<String>> causes) {}
}
