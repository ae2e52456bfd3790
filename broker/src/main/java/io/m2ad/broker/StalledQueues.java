package io.m2ad.broker;

import org.apache.activemq.artemis.core.postoffice.QueueBinding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;

/**
 * A client's window of unacknowledged messages is for all its subscriptions, but Artemis 2.57
 * resumes only the one whose message is acknowledged. What met a full window in another would wait
 * for the next message there, however long that takes. This resumes them.
 */
record StalledQueues(ActiveMQServer server) implements Runnable {
  @Override
  public void run() {
    server
        .getPostOffice()
        .getAllBindings()
        .forEach(
            binding -> {
              if (binding instanceof QueueBinding bound
                  && bound.getQueue().getConsumerCount() > 0
                  && bound.getQueue().getMessageCount() > bound.getQueue().getDeliveringCount()) {
                bound.getQueue().deliverAsync();
              }
            });
  }
}
