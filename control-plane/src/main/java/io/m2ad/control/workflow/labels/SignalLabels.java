package io.m2ad.control.workflow.labels;

import io.m2ad.control.agent.Agents;
import io.m2ad.control.asset.Asset;
import io.m2ad.lifecycle.diagnosis.Labels;
import jakarta.inject.Singleton;

/** Joins what people and what agents have said of an asset's signals. */
@Singleton
public final class SignalLabels {
  private final Agents agents;

  SignalLabels(Agents agents) {
    this.agents = agents;
  }

  public Labels of(Asset asset) {
    return new Labels(asset.definition(), agents.units(asset.id()));
  }
}
