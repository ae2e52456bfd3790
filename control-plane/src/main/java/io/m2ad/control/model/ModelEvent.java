package io.m2ad.control.model;

import io.m2ad.protocol.AssetId;

/** Something has happened to an asset's models. */
public sealed interface ModelEvent {
  /** Its rows are to be scored by another model, with other weights, or with other sensors held. */
  record ScoringChanged(AssetId asset) implements ModelEvent {}

  record TrainingQueued() implements ModelEvent {}

  /** It has started, come further or ended. */
  record TrainingChanged(AssetId asset, Training training) implements ModelEvent {}

  /** A model waits for a person's approval. */
  record Proposed(AssetId asset, int version, String reason) implements ModelEvent {}
}
