package io.m2ad.job.mqtt.source;

import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import java.io.Serializable;
import java.util.List;
import org.apache.flink.api.connector.source.SourceSplit;

/**
 * One persistent MQTT session. It has no offset: the broker keeps what has not been acknowledged.
 *
 * @param clientId the session's name at the broker, whichever reader holds the split
 */
public record MqttSplit(String clientId, List<String> filters)
    implements SourceSplit, Serializable {
  @Override
  public String splitId() {
    return clientId;
  }

  void write(BinaryWriter out) {
    out.putString(clientId).putStrings(filters);
  }

  static MqttSplit read(BinaryReader in) {
    return new MqttSplit(in.getString(), in.getStrings());
  }
}
