package io.m2ad.control.alert;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** That an alert's change is on most of the machines of its type and site. */
public record SharedChange(
    String machineType,
    @Schema(description = "For people") String sentence,
    @Schema(description = "How many machines have it, with this one") int machines,
    @Schema(description = "How many were compared, with this one") int compared) {}
