package io.m2ad.core.settings;

/** How much an asset's failure would cost. It moves the priority of its alerts, and no score. */
public enum Criticality {
  LOW,
  MEDIUM,
  HIGH
}
