package io.m2ad.protocol;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The control plane's answer to a source's rows, sent after they are committed. */
public record Receipt(String source, List<Entry> rows) {
  private static final String STORED = "stored";
  private static final String REFUSED = "refused";

  /**
   * The fate of one row, under the time that its sender gave it.
   *
   * @param signals a stored row's {@link RowsMessage.Values#fingerprint}
   */
  public record Entry(
      @Nullable Instant time, String status, @Nullable String reason, @Nullable String signals) {
    public static Entry stored(RowsMessage.Values row) {
      return new Entry(row.time(), STORED, null, row.fingerprint());
    }

    /** For whatever signals the row has. */
    public static Entry stored(Instant time) {
      return new Entry(time, STORED, null, null);
    }

    public static Entry refused(@Nullable Instant time, String reason) {
      return new Entry(time, REFUSED, reason, null);
    }

    public boolean wasStored() {
      return status.equals(STORED);
    }

    public boolean wasRefused() {
      return status.equals(REFUSED);
    }
  }
}
