package io.m2ad.job.asset;

import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.protocol.CalibrationPush;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decoded models on the heap, by checksum. The least recently used give way beyond a bound. */
final class ModelCache {
  private final long mostBytes;
  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  /** A decoded model, with the pushed calibration that was applied to it last. */
  static final class Entry {
    private final Model model;
    private final int bytes;
    private @Nullable CalibrationPush push;
    private Calibration calibration;

    private Entry(byte[] file) {
      this.model = ModelFile.decode(file);
      this.bytes = file.length;
      this.calibration = model.calibration();
    }

    Model model() {
      return model;
    }

    /** Throws {@link BadInputException} if the push does not fit the model. */
    Calibration calibrated(CalibrationPush other) {
      if (!other.equals(push)) {
        calibration =
            model
                .calibration()
                .with(other.weights(), other.shape(), other.scale(), other.significance());
        push = other;
      }
      return calibration;
    }
  }

  ModelCache(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  Entry get(String sha256, Supplier<byte[]> file) {
    Entry entry = entries.get(sha256);
    if (entry == null) {
      entry = new Entry(file.get());
      entries.put(sha256, entry);
      bytes += entry.bytes;
      Iterator<Entry> oldest = entries.values().iterator();
      while (bytes > mostBytes && entries.size() > 1) {
        bytes -= oldest.next().bytes;
        oldest.remove();
      }
    }
    return entry;
  }
}
