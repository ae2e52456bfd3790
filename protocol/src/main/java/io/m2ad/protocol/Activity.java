package io.m2ad.protocol;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a person has done to an alert; on {@code activity}.
 *
 * @param id the same in each copy of the message
 * @param type {@code acknowledged}, {@code unacknowledged}, {@code judged} or {@code commented}
 * @param verdict the alert's now; null if it has none
 * @param text a comment's; else null
 */
public record Activity(
    String id,
    String type,
    String site,
    String asset,
    String alertId,
    Instant at,
    String by,
    @Nullable String verdict,
    @Nullable String component,
    @Nullable String cause,
    @Nullable String action,
    @Nullable String text) {}
