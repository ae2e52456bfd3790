package io.m2ad.broker;

import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.MessageReference;
import org.apache.activemq.artemis.core.server.ServerConsumer;
import org.apache.activemq.artemis.core.server.ServerSession;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;

/**
 * Keeps a subscription's messages in order, without which the job would take rows for late ones.
 * Artemis 2.57 sends each message after a journal write, and waits for that in the context of
 * whichever pool thread delivers, so one thread's messages overtake another's. Here they all wait
 * in the subscriber's own context, which completes in order.
 */
final class OrderedDelivery implements ActiveMQServerMessagePlugin {
  private final ActiveMQServer server;

  OrderedDelivery(ActiveMQServer server) {
    this.server = server;
  }

  @Override
  public void beforeDeliver(ServerConsumer consumer, MessageReference message) {
    ServerSession session = server.getSessionByID(consumer.getSessionID());
    if (session != null) {
      server.getStorageManager().setContext(session.getSessionContext());
    }
  }

  @Override
  public void afterDeliver(ServerConsumer consumer, MessageReference message) {
    server.getStorageManager().clearContext();
  }
}
