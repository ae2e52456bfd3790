package io.m2ad.protocol.link;

/**
 * A message from the broker.
 *
 * @param retained whether the broker had kept it from before the subscription
 * @param acknowledgement to be run, in the order of arrival, once the message is safe. It belongs
 *     to the connection that brought the message, and does nothing after that has ended.
 */
public record Delivery(String topic, byte[] payload, boolean retained, Runnable acknowledgement) {}
