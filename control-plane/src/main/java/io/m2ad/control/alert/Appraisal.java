package io.m2ad.control.alert;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Profile;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.settings.SignalDescription;
import io.m2ad.lifecycle.diagnosis.Diagnosis;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.SensorOrMachine;
import io.m2ad.lifecycle.prognosis.TimeToLimit;
import io.m2ad.protocol.Alert;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What the control plane makes of an alert. It is stored with the alert, and its fields stand
 * beside the alert's own in the API, the live stream and webhooks. Stored ones lack a field that is
 * added.
 */
public record Appraisal(
    @Schema(description = "What it is about, for people") String sentence,
    @Schema(description = "Now; once it is resolved, the highest that it had") Priority priority,
    @Schema(description = "So far; notification routes choose by it") Priority highestPriority,
    @Schema(description = "What has set the priority, for people") List<String> priorityReasons,
    @Schema(description = "Whether a sensor or the machine is failing; null if it is about neither")
        @Nullable Cause diagnosis,
    @Schema(description = "The signals that it names, its first sensor first") List<Label> labels,
    @Schema(description = "The newest scored row behind these fields") @Nullable Instant asOf,
    @Schema(description = "When a sensor will reach its limit; null if no trend bears a date")
        @Nullable TimeToLimit timeToLimit,
    @Schema(description = "Confirmed faults like it, best first; null if it was not compared")
        @Nullable List<SimilarFault> similar,
    @Schema(description = "Null unless its siblings have the same change")
        @Nullable SharedChange sharedChange,
    @Schema(description = "Whether it is from a model that is borrowed from siblings")
        boolean borrowedModel,
    @Schema(description = "What people call the operating mode in which it fired")
        @Nullable String modeName,
    @Schema(description = "Its asset's description, place and equipment number") Profile machine) {

  /** One that an earlier release stored has no {@code machine}. */
  public Appraisal {
    machine = Objects.requireNonNullElse(machine, Profile.NONE);
  }

  @Schema(name = "Diagnosis")
  public record Cause(
      @Schema(enumeration = {"sensor", "machine", "unclear"}) String source,
      @Schema(
              enumeration = {
                "stuck",
                "spiking",
                "out-of-range",
                "lone-jump",
                "silent",
                "several-sensors",
                "gradual",
                "too-few-rows",
                "none"
              })
          String sign,
      String reason) {
    static Cause of(Diagnosis diagnosis) {
      return new Cause(
          Fields.spelling(diagnosis.sign().source()),
          Fields.spelling(diagnosis.sign()),
          diagnosis.reason());
    }

    public String inWords() {
      return switch (source) {
        case "sensor" -> "Probably the sensor";
        case "machine" -> "Probably the machine";
        default -> "It cannot be told";
      };
    }
  }

  @Schema(name = "SignalLabel")
  public record Label(
      String signal,
      @Nullable String displayName,
      @Nullable String unit,
      @Nullable String component) {
    public String name() {
      return Objects.requireNonNullElse(displayName, signal);
    }
  }

  /** By the alert alone. */
  public static Appraisal of(Alert alert) {
    return of(alert, Labels.NONE, null, null);
  }

  /** As it is stored beside its alert. An earlier release has stored none. */
  static Appraisal in(ResultSet row, Alert alert) throws SQLException {
    return row.getString("appraisal") == null
        ? of(alert)
        : Columns.fromJson(row, "appraisal", new TypeReference<Appraisal>() {});
  }

  /**
   * A plain function of what is known.
   *
   * @param findings null if the scores have not been read
   * @param before null for an alert that has just fired
   */
  public static Appraisal of(
      Alert alert, Labels labels, @Nullable Findings findings, @Nullable Appraisal before) {
    Findings.Latest latest = findings == null ? null : findings.latest();
    boolean resolved = alert.end() != null;
    Rating rating = Rating.of(alert, labels, resolved ? null : latest);
    boolean fallen = before != null && !rating.priority().isAtLeast(before.highestPriority);
    Priority highest = before != null && fallen ? before.highestPriority : rating.priority();
    return new Appraisal(
        Sentences.of(alert, labels, findings),
        resolved ? highest : rating.priority(),
        highest,
        resolved && fallen ? List.of("that was its highest while it fired") : rating.reasons(),
        causeOf(alert, latest, before),
        labelsOf(alert, labels),
        findings == null ? null : findings.asOf(),
        null,
        null,
        before == null ? null : before.sharedChange,
        before != null && before.borrowedModel,
        labels.modeName(alert.onset() == null ? null : alert.onset().mode()),
        before == null ? Profile.NONE : before.machine);
  }

  /** With the priority of an earlier one, which is history once an alert is resolved. */
  public Appraisal ratedAs(Appraisal earlier) {
    return new Appraisal(
        sentence,
        earlier.priority,
        earlier.highestPriority,
        earlier.priorityReasons,
        diagnosis,
        labels,
        asOf,
        timeToLimit,
        similar,
        sharedChange,
        borrowedModel,
        modeName,
        machine);
  }

  public Appraisal withTimeToLimit(@Nullable TimeToLimit dates) {
    return new Appraisal(
        sentence,
        priority,
        highestPriority,
        priorityReasons,
        diagnosis,
        labels,
        asOf,
        dates,
        similar,
        sharedChange,
        borrowedModel,
        modeName,
        machine);
  }

  public Appraisal inItsFleet(@Nullable SharedChange shared, boolean borrowed) {
    return new Appraisal(
        sentence,
        priority,
        highestPriority,
        priorityReasons,
        diagnosis,
        labels,
        asOf,
        timeToLimit,
        similar,
        shared,
        borrowed,
        modeName,
        machine);
  }

  public Appraisal about(Profile profile) {
    return new Appraisal(
        sentence,
        priority,
        highestPriority,
        priorityReasons,
        diagnosis,
        labels,
        asOf,
        timeToLimit,
        similar,
        sharedChange,
        borrowedModel,
        modeName,
        profile);
  }

  /** These are found when an alert is read or sent, and are not stored with it. */
  Appraisal withSimilar(List<SimilarFault> faults) {
    return new Appraisal(
        sentence,
        priority,
        highestPriority,
        priorityReasons,
        diagnosis,
        labels,
        asOf,
        timeToLimit,
        faults,
        sharedChange,
        borrowedModel,
        modeName,
        machine);
  }

  public Label label(String signal) {
    return labels.stream()
        .filter(label -> label.signal.equals(signal))
        .findFirst()
        .orElse(new Label(signal, null, null, null));
  }

  @Nullable String sharedBy() {
    return sharedChange == null ? null : sharedChange.machineType();
  }

  Map<String, String> units() {
    Map<String, String> units = new HashMap<>();
    labels.forEach(
        label -> Optional.ofNullable(label.unit).ifPresent(unit -> units.put(label.signal, unit)));
    return units;
  }

  private static @Nullable Cause causeOf(
      Alert alert, Findings.@Nullable Latest latest, @Nullable Appraisal before) {
    if (alert.problem() != null) {
      return Optional.ofNullable(SensorOrMachine.ofTrouble(alert.problem().type()))
          .map(Cause::of)
          .orElse(null);
    }
    if (latest != null) {
      return Cause.of(latest.diagnosis());
    }
    // It outlasts the scores that it rests on.
    return before != null ? before.diagnosis : Cause.of(SensorOrMachine.tooEarly());
  }

  private static List<Label> labelsOf(Alert alert, Labels labels) {
    return Stream.concat(
            Stream.concat(
                    alert.topSensors().stream(),
                    Stream.ofNullable(alert.onset()).flatMap(onset -> onset.sensors().stream()))
                .map(Alert.Sensor::signal),
            Stream.ofNullable(alert.problem()).flatMap(problem -> problem.signals().stream()))
        .distinct()
        .map(
            signal -> {
              SignalDescription described = labels.definition().signal(signal).description();
              return new Label(
                  signal, described.displayName(), labels.unit(signal), described.component());
            })
        .toList();
  }
}
