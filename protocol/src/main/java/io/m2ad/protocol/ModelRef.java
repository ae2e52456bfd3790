package io.m2ad.protocol;

/** Names a model by its version and the SHA-256 of its file. */
public record ModelRef(int version, String sha256) {}
