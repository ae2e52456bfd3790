package io.m2ad.protocol.link;

import java.util.List;

/**
 * Who a link is to the broker, and what it listens to.
 *
 * @param persistent whether the broker keeps the messages that come while the link is away
 */
public record Session(String clientId, boolean persistent, List<String> filters) {}
