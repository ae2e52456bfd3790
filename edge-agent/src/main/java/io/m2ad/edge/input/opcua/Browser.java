package io.m2ad.edge.input.opcua;

import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;

/**
 * Lists a server's variables, but for those about the server itself: node id, path and value, with
 * tabs between.
 */
final class Browser {
  private static final int MOST_NODES = 100_000;

  private record Place(NodeId id, String path) {}

  private Browser() {}

  static void list(OpcUaClient client, Consumer<String> lines) throws IOException {
    Set<NodeId> seen = new HashSet<>(Set.of(NodeIds.ObjectsFolder, NodeIds.Server));
    Deque<Place> open = new ArrayDeque<>(List.of(new Place(NodeIds.ObjectsFolder, "")));
    try {
      while (!open.isEmpty()) {
        if (seen.size() > MOST_NODES) {
          throw new IOException(
              "the server has over %d nodes, and the rest are not listed".formatted(MOST_NODES));
        }
        Place place = open.remove();
        for (ReferenceDescription child : client.getAddressSpace().browse(place.id)) {
          NodeId id = child.getNodeId().toNodeId(client.getNamespaceTable()).orElse(null);
          if (id != null
              && id.getNamespaceIndex().intValue() > 0
              && !NodeIds.HasProperty.equals(child.getReferenceTypeId())
              && seen.add(id)) {
            Place found = new Place(id, place.path + "/" + child.getBrowseName().name());
            open.add(found);
            if (child.getNodeClass() == NodeClass.Variable) {
              lines.accept(
                  String.join(
                      "\t",
                      id.toParseableString(),
                      found.path,
                      shown(client.readValue(0, TimestampsToReturn.Neither, id))));
            }
          }
        }
      }
    } catch (UaException e) {
      throw new IOException(ServerSession.describe(e), e);
    }
  }

  private static String shown(DataValue data) {
    Object value = data.value().value();
    if (!data.statusCode().isGood()) {
      return ServerSession.nameOf(data.statusCode());
    }
    return value instanceof Object[]
        ? "(an array)"
        : value instanceof Number
            ? value.toString()
            : BadInputException.quote(String.valueOf(value));
  }
}
