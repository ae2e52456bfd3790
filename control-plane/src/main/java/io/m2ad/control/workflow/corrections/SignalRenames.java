package io.m2ad.control.workflow.corrections;

import static io.m2ad.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.agent.ReadAsRecords;
import io.m2ad.control.alert.AlertCorrections;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.FileReadings;
import io.m2ad.control.asset.FormerNames;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Rewrites;
import io.m2ad.control.model.Withdrawals;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.AssetDefinition;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives a signal another name, or merges it into another signal. */
@Singleton
public final class SignalRenames {
  private final Changes changes;
  private final Assets assets;
  private final SignalCatalog signalCatalog;
  private final FormerNames formerNames;
  private final FileReadings fileReadings;
  private final Rewrites rewrites;
  private final Withdrawals withdrawals;
  private final AlertCorrections alerts;
  private final Corrections corrections;
  private final Aftermath aftermath;
  private final ReadAsRecords readAs;

  SignalRenames(
      Changes changes,
      Assets assets,
      SignalCatalog signalCatalog,
      FormerNames formerNames,
      FileReadings fileReadings,
      Rewrites rewrites,
      Withdrawals withdrawals,
      AlertCorrections alerts,
      Corrections corrections,
      Aftermath aftermath,
      ReadAsRecords readAs) {
    this.changes = changes;
    this.assets = assets;
    this.signalCatalog = signalCatalog;
    this.formerNames = formerNames;
    this.fileReadings = fileReadings;
    this.rewrites = rewrites;
    this.withdrawals = withdrawals;
    this.alerts = alerts;
    this.corrections = corrections;
    this.aftermath = aftermath;
    this.readAs = readAs;
  }

  public Correction rename(Corrections.Order order, String signal, String to) {
    return corrections.run(
        order,
        "rename-signal",
        (asset, draft) -> {
          SignalNames names = signalCatalog.of(asset);
          checkKnown(asset, names, "signal", signal);
          if (names.has(to)) {
            throw ApiException.conflict(
                "signal-exists",
                "to",
                "%s has a signal %s already; if both are one sensor, merge them"
                    .formatted(asset.id().asset(), quote(to)));
          }
          draft.summary = "the signal %s is renamed to %s".formatted(quote(signal), quote(to));
          draft.say("Rows, scores and alerts show the new name. No value changes.");
          fileReadings.put(asset, fileReadings.of(asset).alsoNamed(signal, to));
          follow(asset, signal, to, true, draft);
        });
  }

  /** Where a row has both, the value of {@code into} stands. */
  public Correction merge(Corrections.Order order, String signal, String into) {
    return corrections.run(
        order,
        "merge-signals",
        (asset, draft) -> {
          SignalNames names = signalCatalog.of(asset);
          checkKnown(asset, names, "signal", signal);
          checkKnown(asset, names, "into", into);
          if (signal.equals(into)) {
            throw BadInputException.ofField("into", "name two different signals");
          }
          Merger merger = new Merger(signal, into);
          rewrites.rewrite(
              asset,
              TimeRange.ALWAYS,
              Collections.emptyIterator(),
              names,
              (stored, none) -> merger.merged(requireNonNull(stored)));
          draft.rowsChanged = merger.moved + merger.doubled;
          draft.summary = "the signal %s is merged into %s".formatted(quote(signal), quote(into));
          merger.describe(draft);
          AssetDefinition definition = asset.definition();
          follow(
              asset,
              signal,
              into,
              !definition.named().contains(into) && !definition.excludes(signal),
              draft);
        });
  }

  static void checkKnown(Asset asset, SignalNames names, String field, String signal) {
    if (!names.has(signal)) {
      throw BadInputException.ofField(
          field,
          "%s has no signal %s; %s"
              .formatted(
                  asset.id().asset(),
                  quote(signal),
                  names.size() == 0 ? "it has no rows" : "it has " + Words.list(names.all())));
    }
  }

  private void follow(Asset asset, String from, String to, boolean withSettings, Draft draft) {
    boolean withdrawn = asset.intendedVersion() != null && aftermath.inputs(asset).test(from);
    signalCatalog.rename(asset, from, to);
    formerNames.renamed(asset, from, to);
    alerts.rename(asset, from, to);
    readAs.rename(asset, from, to);
    withdrawals.rename(asset, from, to);
    draft.say(
        "What agents and files still send as %s is stored and scored as %s."
            .formatted(quote(from), quote(to)));
    aftermath.stopCandidates(asset, draft);
    if (withdrawn) {
      aftermath.withdraw(asset, "it knows the signal by its old name", draft);
    } else if (asset.intendedVersion() != null) {
      draft.say("Model %d stays in use.".formatted(asset.intendedVersion()));
    }
    if (asset.definition().mentioned().contains(from)) {
      assets.redefine(
          assets.get(asset.key()), renamedIn(asset.definition(), from, to, withSettings));
      draft.say(
          withSettings
              ? "The asset's definition follows the new name."
              : "%s keeps its settings, and those of %s are dropped."
                  .formatted(quote(to), quote(from)));
    }
    changes.record(new History.Stored(asset, Instant.EPOCH, true));
    if (withdrawn) {
      aftermath.trainSuccessor(asset, draft);
    }
    if (withdrawn || aftermath.inputs(asset).test(to)) {
      aftermath.restartJob(asset, draft);
    }
  }

  private static AssetDefinition renamedIn(
      AssetDefinition definition, String from, String to, boolean withSettings) {
    ObjectNode dropped = JsonNodeFactory.instance.objectNode();
    if (!withSettings) {
      Map.of("covariates", definition.covariates(), "ignore", definition.ignore())
          .forEach(
              (field, names) ->
                  names.stream()
                      .filter(name -> !name.equals(from))
                      .forEach(dropped.putArray(field)::add));
      if (definition.signals().containsKey(from)) {
        dropped.putObject("signals").putNull(from);
      }
    }
    return definition.with(dropped).renamed(name -> name.equals(from) ? to : name);
  }

  /** Moves one signal's values to another, and notes how the two compare. */
  private static final class Merger {
    private final String signal;
    private final String into;
    private final Map<String, DoubleSummaryStatistics> ranges = new LinkedHashMap<>();
    private int moved;
    private int doubled;
    private int contradicting;

    Merger(String signal, String into) {
      this.signal = signal;
      this.into = into;
    }

    Row merged(Row row) {
      Stream.of(signal, into)
          .filter(row.numbers()::containsKey)
          .forEach(
              name ->
                  ranges
                      .computeIfAbsent(name, any -> new DoubleSummaryStatistics())
                      .accept(row.number(name)));
      if (!row.has(signal)) {
        return row;
      }
      if (!row.has(into)) {
        // It gets the name with its number.
        moved++;
        return row;
      }
      doubled++;
      Map<String, Object> values = History.valuesOf(row);
      contradicting += Objects.equals(values.get(signal), values.get(into)) ? 0 : 1;
      return RowTally.without(row, Set.of(signal));
    }

    void describe(Draft draft) {
      draft.say("%s moved to %s.".formatted(Draft.are(moved, "value"), quote(into)));
      if (doubled > 0) {
        draft.say(
            "Both have a value in %s, and differ in %d. There the value of %s stands, and the other is deleted."
                .formatted(Words.counted(doubled, "row"), contradicting, quote(into)));
      }
      if (ranges.size() == 2) {
        draft.say(
            "No unit is converted, so check that both read alike: "
                + ranges.entrySet().stream()
                    .map(
                        range ->
                            "%s from %s to %s"
                                .formatted(
                                    quote(range.getKey()),
                                    Words.number(range.getValue().getMin()),
                                    Words.number(range.getValue().getMax())))
                    .collect(Collectors.joining(", and "))
                + ".");
      }
    }
  }
}
