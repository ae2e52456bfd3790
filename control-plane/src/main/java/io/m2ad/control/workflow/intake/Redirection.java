package io.m2ad.control.workflow.intake;

import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.RowsMessage;
import io.m2ad.protocol.ScoredRow;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * A batch in which what came under the earlier name of a moved asset is under its present one. Of
 * what the job still says there, only scores count: it says the rest again under the new name.
 *
 * @param sentAs for each message that was redirected, the name that it came under
 */
record Redirection(List<Received<?>> messages, Map<Object, AssetId> sentAs) {
  static Redirection of(List<Received<?>> batch, Map<AssetId, AssetId> moved) {
    // A message and its copy are equal, and may have come under two names.
    Redirection redirection = new Redirection(new ArrayList<>(), new IdentityHashMap<>());
    for (Received<?> received : batch) {
      Object message = received.message();
      AssetId now = moved.get(received.asset());
      if (now == null) {
        redirection.messages.add(received);
      } else if (message instanceof RowsMessage
          || message instanceof ScoredRow
          || message instanceof Decoding.PartialScore) {
        redirection.messages.add(new Received<>(now, message));
        redirection.sentAs.put(message, received.asset());
      }
    }
    return redirection;
  }
}
