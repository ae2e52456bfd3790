package io.m2ad.broker;

import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.protocol.mqtt.MQTTUtil;
import org.apache.activemq.artemis.core.server.ServerSession;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;
import org.apache.activemq.artemis.core.transaction.Transaction;

/**
 * Artemis 2.57 fails to hand a retained message to a live MQTT 5 subscription with a wildcard: it
 * looks for "Retain As Published" under the topic instead of the filter. Without the mark it does
 * not look. The message is still retained for later subscribers; only that option is lost.
 */
final class LiveCopiesUnretained implements ActiveMQServerMessagePlugin {
  @Override
  public void beforeSend(
      ServerSession session,
      Transaction transaction,
      Message message,
      boolean direct,
      boolean noAutoCreateQueue) {
    message.putBooleanProperty(MQTTUtil.MQTT_MESSAGE_RETAIN_KEY, false);
  }
}
