package io.m2ad.core.model;

import io.m2ad.core.baseline.Rebasing;
import io.m2ad.core.settings.AssetDefinition;
import java.util.List;

/** What an operator may change about a model's scoring from one row to the next. */
public record ScoringRules(Rebasing rebasing, Quiet quiet) {
  /** What a definition alone says. */
  public static ScoringRules of(AssetDefinition definition) {
    return new ScoringRules(
        Rebasing.of(definition.rebase(), definition.retraining().policyOrDefault()),
        new Quiet(List.of(), definition.off()));
  }

  public ScoringRules with(Rebasing other) {
    return new ScoringRules(other, quiet);
  }
}
