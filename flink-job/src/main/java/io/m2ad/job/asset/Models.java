package io.m2ad.job.asset;

import static java.util.Objects.requireNonNull;

import io.m2ad.core.BadInputException;
import io.m2ad.core.calibration.Calibration;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.ModelFile;
import io.m2ad.core.model.Scorer;
import io.m2ad.job.asset.AssetState.Held;
import io.m2ad.job.asset.AssetStore.Part;
import io.m2ad.protocol.CalibrationPush;
import io.m2ad.protocol.ModelPush;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The models and calibrations that have been pushed for one asset. */
final class Models {
  private static final int MOST_CALIBRATIONS = 8;

  private final AssetStore store;
  private final AssetState state;
  private final Map<String, DecodedModel> decoded;

  Models(AssetStore store, LoadedAsset asset) {
    this.store = store;
    this.state = asset.state;
    this.decoded = asset.models;
  }

  /**
   * Keeps a pushed model as the next one, unless it is a copy or is outdated. One that the
   * configuration names is never outdated: the control plane may have begun anew.
   *
   * @throws BadInputException if the file is not the model that the push names
   */
  void offer(ModelPush push) {
    Held newest = state.nextModel != null ? state.nextModel : state.model;
    if (newest != null
        && (newest.ref().equals(push.model())
            || (push.sequence() <= newest.sequence()
                && !push.model().equals(state.configOrDefault().model())))) {
      return;
    }
    if (!Sha256.hex(push.file()).equals(push.model().sha256())) {
      throw new BadInputException(
          "the model file does not have the checksum that the message names");
    }
    decoded.put(
        push.model().sha256(), new DecodedModel(ModelFile.decode(push.file()), push.file().length));
    Held replaced = state.nextModel;
    state.nextModel = new Held(push.sequence(), push.model(), push.effectiveFrom());
    state.settingsChanged = true;
    store.put(Part.MODELS, keyOf(state.nextModel), push.file());
    forget(replaced);
  }

  /** Puts the next model to use. */
  void promote() {
    Held replaced = state.model;
    state.model = state.nextModel;
    state.nextModel = null;
    state.settingsChanged = true;
    forget(replaced);
  }

  /** Leaves the asset without a model in use, so that the next one takes over at once. */
  void abandon() {
    Held abandoned = state.model;
    state.model = null;
    state.settingsChanged = true;
    forget(abandoned);
  }

  boolean isCopy(CalibrationPush push) {
    return state.calibrations.stream()
        .anyMatch(kept -> kept.sequence() == push.sequence() && kept.model().equals(push.model()));
  }

  /** Keeps a calibration, which may come before its model. */
  void keep(CalibrationPush push) {
    state.calibrations.add(push);
    state.settingsChanged = true;
  }

  /** Drops the calibrations that do not fit their model, and gives the reasons. */
  List<String> dropUnfitCalibrations() {
    List<String> reasons = new ArrayList<>();
    state.calibrations.removeIf(
        push -> {
          try {
            held()
                .filter(held -> held.ref().equals(push.model()))
                .forEach(held -> entry(held).calibrated(push));
            return false;
          } catch (BadInputException e) {
            reasons.add("calibration " + push.sequence() + ": " + e.getMessage());
            state.settingsChanged = true;
            return true;
          }
        });
    while (state.calibrations.size() > MOST_CALIBRATIONS) {
      CalibrationPush spare =
          state.calibrations.stream()
              .min(
                  Comparator.comparing(
                          (CalibrationPush push) ->
                              held().anyMatch(held -> held.ref().equals(push.model())))
                      .thenComparing(CalibrationPush::sequence))
              .orElseThrow();
      state.calibrations.remove(spare);
    }
    return reasons;
  }

  Model decoded(Held held) {
    return entry(held).model();
  }

  /** The state that it starts from is needed once, and so is not kept on the heap. */
  Scorer openScorer(Held held) {
    return decoded(held).restoreScorer(ModelFile.decodeAgain(fileOf(held)).openScorer().save());
  }

  /** The latest calibration for the model that has taken effect by {@code time}. */
  Optional<CalibrationPush> pushAt(Held held, Instant time) {
    return state.calibrations.stream()
        .filter(push -> push.model().equals(held.ref()) && !push.effectiveFrom().isAfter(time))
        .max(Comparator.comparingLong(CalibrationPush::sequence));
  }

  Calibration calibrationAt(Held held, Instant time) {
    DecodedModel entry = entry(held);
    return pushAt(held, time).map(entry::calibrated).orElseGet(entry.model()::calibration);
  }

  private Stream<Held> held() {
    return Stream.concat(Stream.ofNullable(state.model), Stream.ofNullable(state.nextModel));
  }

  private DecodedModel entry(Held held) {
    return decoded.computeIfAbsent(
        held.ref().sha256(),
        any -> {
          byte[] file = fileOf(held);
          return new DecodedModel(ModelFile.decodeAgain(file), file.length);
        });
  }

  private byte[] fileOf(Held held) {
    return requireNonNull(store.get(Part.MODELS, keyOf(held)));
  }

  private void forget(@Nullable Held gone) {
    if (gone != null && held().noneMatch(held -> keyOf(held) == keyOf(gone))) {
      store.remove(Part.MODELS, keyOf(gone));
      decoded.remove(gone.ref().sha256());
    }
  }

  private static long keyOf(Held held) {
    return HexFormat.fromHexDigitsToLong(held.ref().sha256(), 0, 16);
  }
}
