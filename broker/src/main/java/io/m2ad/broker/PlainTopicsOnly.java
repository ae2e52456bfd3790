package io.m2ad.broker;

import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttSubscribeMessage;
import org.apache.activemq.artemis.core.protocol.mqtt.MQTTInterceptor;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/**
 * Ends the connection of a user other than the admin who names a queue, by a shared subscription or
 * by "::". Artemis would let it read another client's queue, or would delete that queue as it
 * refuses. The same goes for a retained message, which would outlast the user's login.
 */
final class PlainTopicsOnly implements MQTTInterceptor {
  @Override
  public boolean intercept(MqttMessage packet, RemotingConnection connection) {
    if (packet instanceof MqttConnectMessage connect) {
      // A second CONNECT would change the client id after it was made the user's own.
      return connection.getSubject() == null
          && (!connect.variableHeader().isWillFlag()
              || EmbeddedBroker.ADMIN.equals(connect.payload().userName())
              || (isPlain(connect.payload().willTopic())
                  && !connect.variableHeader().isWillRetain()));
    }
    if (Permissions.loginOf(connection.getSubject()).isEmpty()) {
      return true;
    }
    if (packet instanceof MqttSubscribeMessage subscribe) {
      return subscribe.payload().topicSubscriptions().stream()
          .allMatch(each -> isPlain(each.topicFilter()));
    }
    return !(packet instanceof MqttPublishMessage publish)
        || (isPlain(publish.variableHeader().topicName()) && !publish.fixedHeader().isRetain());
  }

  private static boolean isPlain(String topic) {
    return !topic.startsWith("$") && !topic.contains("::");
  }
}
