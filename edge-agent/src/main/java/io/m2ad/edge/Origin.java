package io.m2ad.edge;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.protocol.Expiry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a configuration was made from.
 *
 * @param settings with their secrets
 * @param certificates those that it names, as they were when it was read
 */
record Origin(GatewayFile file, JsonNode settings, List<Expiry> certificates) {
  /** Two are equal if their settings are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Origin origin && settings.equals(origin.settings);
  }

  @Override
  public int hashCode() {
    return settings.hashCode();
  }

  /** Without the secrets. */
  @Override
  public String toString() {
    return "the gateway's file";
  }
}
