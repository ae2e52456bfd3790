package io.m2ad.protocol.link;

import org.jspecify.annotations.Nullable;

/** What may differ from one of a link's connections to the next. The link's thread calls these. */
public interface ConnectionHooks {
  /** What the broker publishes, at QoS 1, when a connection ends without a goodbye. */
  @SuppressWarnings("ArrayRecordComponent")
  record Will(String topic, byte[] payload, boolean retained) {}

  /** The broker with the login for the next attempt. */
  default Broker broker(Broker usual) {
    return usual;
  }

  /** The broker has refused the login of the last attempt. */
  default void loginRefused() {}

  /** For the next attempt; null for none. */
  default @Nullable Will will() {
    return null;
  }

  /** Whether the link goes on if the broker refuses this subscription. */
  default boolean isOptional(String filter) {
    return false;
  }

  /** Whether what one connection has not sent goes out on the next. */
  default boolean sendsAgain() {
    return true;
  }

  /** Whether it waits some seconds after another client has taken its session. */
  default boolean givesWay() {
    return false;
  }
}
