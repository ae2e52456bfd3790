package io.m2ad.control.agent;

import static io.m2ad.control.platform.archive.ArchiveColumn.json;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.protocol.ReadAsHistory;
import java.util.List;
import java.util.Map;

/** What a site's archive has from the agents. Their logins and reports stay on the server. */
public final class AgentTables {
  public static final List<ArchiveTable> OF_AN_ASSET =
      List.of(
          ArchiveTable.of(
              "read_as",
              "asset_id",
              json("periods", new TypeReference<Map<String, List<ReadAsHistory.Period>>>() {})));

  private AgentTables() {}
}
