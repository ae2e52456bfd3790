package io.m2ad.control.workflow.labels;

import io.m2ad.control.agent.Agents;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Whereabouts;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;

/** Joins what people and what agents have said of an asset's signals. */
@Singleton
public final class SignalLabels {
  private final Agents agents;
  private final Whereabouts whereabouts;

  SignalLabels(Agents agents, Whereabouts whereabouts) {
    this.whereabouts = whereabouts;
    this.agents = agents;
  }

  public Labels of(Asset asset) {
    Map<String, String> units = new HashMap<>();
    // Its agents may still know it by an earlier name.
    whereabouts
        .formerIds(asset)
        .forEach(former -> units.putAll(agents.units(new AssetId(former.site(), former.asset()))));
    units.putAll(agents.units(asset.id()));
    return new Labels(asset.definition(), units);
  }
}
