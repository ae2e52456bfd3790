package io.m2ad.control.asset;

import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Retraining;
import io.m2ad.lifecycle.Calm;
import io.m2ad.protocol.AssetId;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An asset as it is stored.
 *
 * @param retraining its own settings over its site's
 * @param intendedVersion the model that should be in use
 * @param pinned whether only a person may change that
 * @param activeVersion the model that the job last said it uses
 * @param refusal why rows of its newest message were refused; null if none was
 * @param calm how long it needs no review; null if each row needs one
 * @param formerNames each name that a signal had, with its name now
 * @param restarts how often a correction has made the job drop what it holds
 * @param typing null if it has no machine type; {@code definition} has that type's settings in it
 * @param retiredAt null while it is in the fleet; a retired one is also paused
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
    @Nullable String refusal,
    @Nullable Calm calm,
    Map<String, String> formerNames,
    int restarts,
    @Nullable Typing typing,
    Profile profile,
    @Nullable Instant retiredAt) {
  /** Of all that a person defines. */
  public String revision() {
    return Revision.of(
        typing == null && profile.equals(Profile.NONE)
            ? definition.toJson()
            : Arrays.asList(definition.toJson(), typing, profile));
  }

  public @Nullable String machineType() {
    return typing == null ? null : typing.machineType();
  }

  public Interval interval() {
    return definition.intervalOrHour();
  }

  /** The job drops what it holds when this changes. No two assets have the same. */
  public long incarnation() {
    return key + ((long) restarts << Integer.SIZE);
  }
}
