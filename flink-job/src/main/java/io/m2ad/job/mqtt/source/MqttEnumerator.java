package io.m2ad.job.mqtt.source;

import java.util.List;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.jspecify.annotations.Nullable;

/**
 * Gives each split to one reader, by its place in the list. Readers keep no splits in checkpoints,
 * so a change of the sites or of the parallelism takes effect at the next start.
 */
final class MqttEnumerator implements SplitEnumerator<MqttSplit, List<MqttSplit>> {
  private final SplitEnumeratorContext<MqttSplit> context;
  private final List<MqttSplit> splits;

  MqttEnumerator(SplitEnumeratorContext<MqttSplit> context, List<MqttSplit> splits) {
    this.context = context;
    this.splits = splits;
  }

  @Override
  public void addReader(int reader) {
    for (int i = reader; i < splits.size(); i += context.currentParallelism()) {
      context.assignSplit(splits.get(i), reader);
    }
  }

  @Override
  public List<MqttSplit> snapshotState(long checkpointId) {
    return splits;
  }

  @Override
  public void addSplitsBack(List<MqttSplit> returned, int reader) {
    // The reader is given them again when it registers.
  }

  @Override
  public void handleSplitRequest(int reader, @Nullable String host) {}

  @Override
  public void start() {}

  @Override
  public void close() {}
}
