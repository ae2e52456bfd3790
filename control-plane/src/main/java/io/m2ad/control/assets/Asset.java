package io.m2ad.control.assets;

import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Retraining;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An asset as it is stored.
 *
 * @param retraining its own settings over its site's
 * @param intendedVersion the model that should be in use
 * @param pinned whether only a person may change that
 * @param activeVersion the model that the job last said it uses
 * @param refusal why its newest rows were refused; null if any was stored
 */
public record Asset(
    long key,
    AssetId id,
    AssetDefinition definition,
    Retraining retraining,
    @Nullable Integer intendedVersion,
    boolean pinned,
    @Nullable Integer activeVersion,
    @Nullable Instant lastScored,
    boolean paused,
    @Nullable String refusal) {
  public Interval interval() {
    return definition.intervalOrHour();
  }
}
