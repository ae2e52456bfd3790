package io.m2ad.control.workflow.warnings;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Something that a person must see to before it costs rows or access. It is also the event of its
 * announcement.
 *
 * @param site null if it is about the server
 * @param subject the agent, token or certificate
 * @param path of its page in the console
 */
@Schema(name = "FleetWarning")
public record Warning(
    @Schema(enumeration = {"certificate", "token", "login", "duplicate", "gap"}) String kind,
    @Nullable String site,
    String subject,
    String text,
    @Nullable Instant expiresAt,
    String path) {}
