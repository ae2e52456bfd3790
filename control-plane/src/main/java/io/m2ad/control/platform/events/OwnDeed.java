package io.m2ad.control.platform.events;

/**
 * The event of something that m2ad has done by itself in a person's place, for the audit log.
 *
 * @param path of what it is about, in the API
 */
public record OwnDeed(String path, String words) {}
