package io.m2ad.job.mqtt;

/** An MQTT message: all that flows between the job's operators. */
public record Envelope(String topic, byte[] payload) {}
