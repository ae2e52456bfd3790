package io.m2ad.core.settings;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.detector.Detectors;
import io.m2ad.core.series.Durations;
import io.m2ad.core.series.Interval;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An asset's definition, the same for {@code PUT} and for {@code m2ad train --asset}.
 *
 * @param interval the spacing of its rows; null if the definition names none
 * @param covariates signals that are inputs only; text signals are so without being named
 * @param significance the share of normal rows that may be flagged; a budget sets it
 * @param falseAlertEvery the budget: a healthy asset may raise one alert in this long; null for
 *     none
 * @param rebase whether a sensor that settles at a new level is taken as normal there
 * @param resolveAfter the run of normal rows that ends an episode
 * @param sources those that a row waits for; empty learns them from the messages
 * @param sourceTimeout how long a row waits for a source that sends nothing
 * @param off when the machine is off; null if it never is
 * @param silentAfter how long it may send nothing; null derives that from its history
 * @param leastLiveWeight with less of its sensors' weight alive, it cannot be judged
 * @param criticality how much its failure would cost
 * @param modes what a person has said of its operating modes
 */
public record AssetDefinition(
    @Nullable Interval interval,
    List<String> covariates,
    List<String> ignore,
    SortedMap<String, SignalSettings> signals,
    String detector,
    Preset preset,
    long seed,
    double significance,
    @Nullable Duration falseAlertEvery,
    boolean rebase,
    int resolveAfter,
    List<String> sources,
    Duration sourceTimeout,
    @Nullable OffRule off,
    Retraining retraining,
    @Nullable Duration silentAfter,
    double leastLiveWeight,
    Criticality criticality,
    ModeSettings modes,
    ComputedSignals computed) {
  private static final double USUAL_SIGNIFICANCE = 0.001;
  private static final double LARGEST_SIGNIFICANCE = 0.1;

  public static final AssetDefinition DEFAULT =
      from(Fields.of(JsonNodeFactory.instance.objectNode()));

  /** Of medium criticality, and with the modes that a training finds. */
  public AssetDefinition(
      @Nullable Interval interval,
      List<String> covariates,
      List<String> ignore,
      SortedMap<String, SignalSettings> signals,
      String detector,
      Preset preset,
      long seed,
      double significance,
      @Nullable Duration falseAlertEvery,
      boolean rebase,
      int resolveAfter,
      List<String> sources,
      Duration sourceTimeout,
      @Nullable OffRule off,
      Retraining retraining,
      @Nullable Duration silentAfter,
      double leastLiveWeight) {
    this(
        interval,
        covariates,
        ignore,
        signals,
        detector,
        preset,
        seed,
        significance,
        falseAlertEvery,
        rebase,
        resolveAfter,
        sources,
        sourceTimeout,
        off,
        retraining,
        silentAfter,
        leastLiveWeight,
        Criticality.MEDIUM,
        ModeSettings.NONE,
        ComputedSignals.NONE);
  }

  public static AssetDefinition from(Fields fields) {
    fields.only(
        "interval",
        "covariates",
        "ignore",
        "signals",
        "detector",
        "preset",
        "seed",
        "significance",
        "falseAlertEvery",
        "rebase",
        "resolveAfter",
        "sources",
        "sourceTimeout",
        "off",
        "retraining",
        "silentAfter",
        "leastLiveWeight",
        "criticality",
        "modes",
        "computed");
    Fields named = fields.object("signals");
    SortedMap<String, SignalSettings> signals = new TreeMap<>();
    named.names().forEach(name -> signals.put(name, SignalSettings.from(named.object(name))));
    List<String> covariates =
        fields.list("covariates", String::strip).stream().sorted().distinct().toList();
    List<String> ignore =
        fields.list("ignore", String::strip).stream().sorted().distinct().toList();
    for (String name : ignore) {
      if (covariates.contains(name)) {
        throw fields.error(
            "ignore", BadInputException.quote(name) + " is also named as a covariate");
      }
    }
    signals.forEach(
        (name, signal) -> {
          if (!signal.cuts().isEmpty() && !covariates.contains(name)) {
            throw named
                .object(name)
                .error("cuts", "only a signal listed under covariates has cuts");
          }
        });
    OffRule off = fields.parsed("off", OffRule::parse).orElse(null);
    if (off != null && ignore.contains(off.signal())) {
      throw fields.error(
          "off",
          BadInputException.quote(off.signal())
              + " is ignored; make it a covariate, or give it weight 0");
    }
    ModeSettings modes = ModeSettings.from(fields.object("modes"));
    if (modes.by() != null && ignore.contains(modes.by())) {
      throw fields
          .object("modes")
          .error("by", BadInputException.quote(modes.by()) + " is ignored; make it a covariate");
    }
    Interval interval = fields.parsed("interval", Interval::parse).orElse(null);
    Duration budget = fields.parsed("falseAlertEvery", Durations::parse).orElse(null);
    return new AssetDefinition(
        interval,
        covariates,
        ignore,
        Collections.unmodifiableSortedMap(signals),
        fields.parsed("detector", Detectors::known).orElse(Detectors.DEFAULT),
        fields.parsed("preset", Preset::named).orElse(Preset.DEFAULT),
        fields.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE).orElse(1L),
        significance(fields, interval, budget),
        budget,
        fields.flag("rebase").orElse(true),
        fields.whole("resolveAfter", 1, 100_000).orElse(24L).intValue(),
        fields.list("sources", String::strip),
        fields.parsed("sourceTimeout", Durations::parse).orElse(Duration.ofMinutes(2)),
        off,
        Retraining.from(fields.object("retraining")),
        fields.parsed("silentAfter", Durations::parse).orElse(null),
        fields.number("leastLiveWeight", 0, 1).orElse(0.2),
        fields.choice("criticality", Criticality.class).orElse(Criticality.MEDIUM),
        modes,
        computedOf(fields, covariates, ignore, off));
  }

  private static ComputedSignals computedOf(
      Fields fields, List<String> covariates, List<String> ignore, @Nullable OffRule off) {
    ComputedSignals computed = ComputedSignals.from(fields.object("computed"));
    if (off != null && computed.has(off.signal())) {
      throw fields.error(
          "off", BadInputException.quote(off.signal()) + " is computed; choose a measured signal");
    }
    for (String covariate : covariates) {
      for (String input : computed.measuredBehind(List.of(covariate))) {
        if (!covariates.contains(input) && !ignore.contains(input)) {
          throw fields
              .object("computed")
              .error(
                  covariate,
                  "as a covariate, it would explain away a fault of the sensor %s; make that a covariate too, or ignore it"
                      .formatted(BadInputException.quote(input)));
        }
      }
    }
    return computed;
  }

  /** An alert needs a flagged row, so one such row in the budget's time keeps to the budget. */
  private static double significance(
      Fields fields, @Nullable Interval interval, @Nullable Duration budget) {
    double given =
        fields.number("significance", 1e-9, LARGEST_SIGNIFICANCE).orElse(USUAL_SIGNIFICANCE);
    if (budget == null) {
      return given;
    }
    if (given != USUAL_SIGNIFICANCE) {
      throw fields.error("falseAlertEvery", "takes the place of significance; give one of the two");
    }
    double share =
        (double) Objects.requireNonNullElse(interval, Interval.HOUR).length().toSeconds()
            / budget.toSeconds();
    if (interval != null && share > LARGEST_SIGNIFICANCE) {
      throw fields.error(
          "falseAlertEvery",
          "%s is under ten rows of %s; give a longer time, such as 60d"
              .formatted(budget, interval));
    }
    return Math.min(LARGEST_SIGNIFICANCE, share);
  }

  public SignalSettings signal(String name) {
    return signals.getOrDefault(name, SignalSettings.DEFAULT);
  }

  /** Without what is only for people: descriptions, the modes' names, and the criticality. */
  public AssetDefinition undescribed() {
    SortedMap<String, SignalSettings> scored = new TreeMap<>(signals);
    scored.values().removeIf(SignalSettings::isOnlyDescribed);
    scored.replaceAll((name, signal) -> signal.undescribed());
    return new AssetDefinition(
        interval,
        covariates,
        ignore,
        Collections.unmodifiableSortedMap(scored),
        detector,
        preset,
        seed,
        significance,
        falseAlertEvery,
        rebase,
        resolveAfter,
        sources,
        sourceTimeout,
        off,
        retraining,
        silentAfter,
        leastLiveWeight,
        Criticality.MEDIUM,
        modes.unnamed(),
        computed);
  }

  /** The signals that are harmful in one direction only. */
  public Map<String, Direction> directions() {
    Map<String, Direction> directions = new TreeMap<>();
    signals.forEach((name, signal) -> directions.put(name, signal.direction()));
    directions.values().removeIf(Direction.BOTH::equals);
    return directions;
  }

  /** Those that are ignored, and that no formula needs. */
  public List<String> unread() {
    Set<String> needed = computed.inputs();
    return ignore.stream().filter(name -> !needed.contains(name)).toList();
  }

  /** Those that it names, and those that it computes or computes from. */
  public List<String> mentioned() {
    return Stream.of(named(), computed.formulas().keySet(), computed.inputs())
        .flatMap(Collection::stream)
        .distinct()
        .toList();
  }

  /** Every signal that it has a setting for. */
  public List<String> named() {
    return Stream.of(
            covariates,
            ignore,
            signals.keySet(),
            Stream.ofNullable(off).map(OffRule::signal).toList(),
            Stream.ofNullable(modes.by()).toList())
        .flatMap(Collection::stream)
        .distinct()
        .toList();
  }

  /** Whether the operator has taken a signal out of the score. */
  public boolean excludes(String name) {
    return ignore.contains(name) || Objects.requireNonNullElse(signal(name).weight(), 1.0) == 0;
  }

  /** The interval, or the default of one hour. */
  public Interval intervalOrHour() {
    return interval == null ? Interval.HOUR : interval;
  }

  /** This definition after an RFC 7396 merge patch, checked like a new one. */
  public AssetDefinition with(ObjectNode changes) {
    return DefinitionChanges.patched(this, changes);
  }

  /** The same, with each signal that it names under another name. */
  public AssetDefinition renamed(UnaryOperator<String> names) {
    return DefinitionChanges.renamed(this, names);
  }

  public AssetDefinition withInterval(Interval other) {
    return with(JsonNodeFactory.instance.objectNode().put("interval", other.toString()));
  }

  /** With this significance, in place of any budget. */
  public AssetDefinition withSignificance(double other) {
    return with(JsonNodeFactory.instance.objectNode().put("significance", other));
  }

  /**
   * In the form that {@link #from} reads. Defaults are included, but for what is only for people.
   */
  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("interval", interval == null ? null : interval.toString());
    covariates.forEach(json.putArray("covariates")::add);
    ignore.forEach(json.putArray("ignore")::add);
    ObjectNode named = json.putObject("signals");
    signals.forEach((name, signal) -> named.set(name, signal.toJson()));
    json.put("detector", detector)
        .put("preset", Fields.spelling(preset))
        .put("seed", seed)
        .put("significance", falseAlertEvery == null ? Double.valueOf(significance) : null)
        .put("falseAlertEvery", falseAlertEvery == null ? null : falseAlertEvery.toString())
        .put("rebase", rebase)
        .put("resolveAfter", resolveAfter);
    sources.forEach(json.putArray("sources")::add);
    json.put("sourceTimeout", sourceTimeout.toString())
        .put("off", off == null ? null : off.toString());
    json.set("retraining", retraining.toJson());
    if (criticality != Criticality.MEDIUM) {
      json.put("criticality", Fields.spelling(criticality));
    }
    if (!modes.equals(ModeSettings.NONE)) {
      json.set("modes", modes.toJson());
    }
    if (!computed.equals(ComputedSignals.NONE)) {
      json.set("computed", computed.toJson(name -> name));
    }
    return json.put("silentAfter", silentAfter == null ? null : silentAfter.toString())
        .put("leastLiveWeight", leastLiveWeight);
  }
}
