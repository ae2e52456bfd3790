package io.m2ad.protocol;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the job holds for an asset.
 *
 * @param nextModel one that it holds, and whose time has not come
 * @param lastScored the newest row on {@code scores}
 * @param latestAlert the open episode as it stands, or else the one that resolved last
 * @param levelChanges those in force under the model in use; null for none
 */
public record Status(
    String site,
    String asset,
    @Nullable ModelRef model,
    @Nullable ModelRef nextModel,
    @Nullable Long calibrationSequence,
    @Nullable Instant lastScored,
    @Nullable Alert latestAlert,
    @Nullable List<LevelChange> levelChanges) {}
