package io.m2ad.lifecycle.dropout;

import java.time.Instant;
import java.util.List;

/**
 * Something that is wrong with an asset's data, and so one data-quality alert. Signals that failed
 * at the same row share one.
 *
 * @param start a row time
 */
public record Trouble(Type type, Instant start, List<String> signals, String detail) {
  /** New ones go at the end, as the order is stored. */
  public enum Type {
    SILENT_SENSOR,
    STUCK_SENSOR,
    SILENT_ASSET,
    CANNOT_JUDGE,
    SILENT_AGENT,
    /** The job raises and ends this one. */
    SET_ASIDE,
    /**
     * An agent reads signals otherwise than the model knows them. The control plane raises and ends
     * this one.
     */
    READING_CHANGED,
    /** A sensor that the model lacks has begun to send. */
    NEW_SENSOR;

    /** Whether nothing would be heard of a fault while it lasts. */
    public boolean blinds() {
      return this == SILENT_ASSET
          || this == SILENT_AGENT
          || this == CANNOT_JUDGE
          || this == SET_ASIDE;
    }
  }

  public boolean isSameAs(Trouble other) {
    return type == other.type && start.equals(other.start);
  }
}
