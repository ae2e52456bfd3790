package io.m2ad.edge.republish;

import io.m2ad.protocol.link.ConnectionHooks;
import io.m2ad.protocol.link.Delivery;
import io.m2ad.protocol.link.MqttLink;
import java.util.List;

/** One way to write conditions at the plant's broker. */
interface Dialect extends ConnectionHooks {
  List<String> filters();

  /** On the link's thread. */
  void hear(Delivery delivery);

  /** At each new connection: nothing that it has published can be taken for granted. */
  void forget();

  /** Publishes what has changed. */
  void publish(ConditionBoard board, MqttLink link);

  /** The will of the present connection, which the broker drops at a goodbye. */
  Will farewell();

  /** Each connection starts with all that holds by then. */
  @Override
  default boolean sendsAgain() {
    return false;
  }
}
