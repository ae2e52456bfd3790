package io.m2ad.benchmark;

import io.m2ad.core.estimate.Conditions;
import io.m2ad.core.model.Episode;
import io.m2ad.core.model.Model;
import io.m2ad.core.model.Score;
import io.m2ad.core.model.SensorScore;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.diagnosis.Diagnosis;
import io.m2ad.lifecycle.diagnosis.ErrorTrend;
import io.m2ad.lifecycle.diagnosis.Evidence;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.diagnosis.Observation;
import io.m2ad.lifecycle.diagnosis.SensorOrMachine;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Counts how often "sensor or machine" is right: on real faults, added wear and broken sensors. */
final class Diagnoses {
  private static final int HEALTHY_ROWS = 100;
  private static final int BROKEN_ROWS = 48;
  private static final int TRIALS = 8;
  private static final int MOST_LOOKS = 40;

  private final Machines machines;
  private final Map<String, List<Outcome>> byKind = new LinkedHashMap<>();

  /** What was said in the course of one fault, oldest first; nothing if it raised no alert. */
  private record Outcome(String name, List<Diagnosis> said) {
    boolean endsAs(Diagnosis.Source source) {
      return !said.isEmpty() && said.get(said.size() - 1).sign().source() == source;
    }

    Stream<Diagnosis> blamingTheSensor() {
      return said.stream().filter(any -> any.sign().source() == Diagnosis.Source.SENSOR);
    }
  }

  Diagnoses(ResultCache kept) {
    this.machines = new Machines(kept);
  }

  void print(MachineOptions options, Path data, PrintWriter out) throws IOException {
    Stream.concat(
            Stream.of("real fault", "added wear"),
            Stream.of(SensorFault.values()).map(Fields::spelling))
        .forEach(kind -> byKind.put(kind, new ArrayList<>()));
    for (MachineCase machine : options.chosenCases(data)) {
      LabelledAsset.Rows rows = machine.rows();
      Model model = machines.model(Variant.DEFAULT, machine, rows);
      machineFaults(machine, model, rows.test());
      sensorFaults(machine, model, rows);
    }
    out.println(
        Markdown.head(
            "fault",
            "faults",
            "with an alert",
            "sensor",
            "machine",
            "unclear",
            "sensor at any time"));
    byKind.forEach(
        (kind, all) ->
            out.println(
                Markdown.line(
                    kind,
                    count(all, any -> true),
                    count(all, one -> !one.said.isEmpty()),
                    count(all, one -> one.endsAs(Diagnosis.Source.SENSOR)),
                    count(all, one -> one.endsAs(Diagnosis.Source.MACHINE)),
                    count(all, one -> one.endsAs(Diagnosis.Source.UNCLEAR)),
                    count(all, one -> one.blamingTheSensor().findAny().isPresent()))));
    if (options.eachCase) {
      byKind.forEach(
          (kind, all) ->
              all.stream()
                  .filter(one -> !one.said.isEmpty())
                  .forEach(
                      one ->
                          out.printf(
                              "%s, %s: %s%n",
                              kind,
                              one.name,
                              one.blamingTheSensor()
                                  .findFirst()
                                  .orElse(one.said.get(one.said.size() - 1)))));
    }
    out.println();
  }

  private static String count(List<Outcome> all, Predicate<Outcome> test) {
    return Long.toString(all.stream().filter(test).count());
  }

  private void note(String kind, String name, List<Diagnosis> said) {
    Objects.requireNonNull(byKind.get(kind)).add(new Outcome(name, said));
  }

  private void machineFaults(MachineCase machine, Model model, Series live) {
    if (!machine.truth().faults().isEmpty()) {
      Alerts alerts = Alerts.of(model, live);
      for (MachineTruth.Span fault : machine.truth().faults()) {
        note("real fault", machine.name(), during(fault, alerts, live.interval()));
      }
    }
    for (List<MachineTruth.Ramp> run : machine.truth().runs()) {
      Alerts alerts = Alerts.of(model, MachineTruth.worn(live, run));
      for (MachineTruth.Ramp ramp : run) {
        MachineTruth.Span span =
            new MachineTruth.Span(
                live.rows().get(ramp.firstRow()).time(),
                live.rows().get(ramp.lastRow()).time(),
                List.of(ramp.sensor()));
        note("added wear", machine.name(), during(span, alerts, live.interval()));
      }
    }
  }

  /** Each kind, on a sensor and in a healthy stretch that are drawn by lot. */
  private void sensorFaults(MachineCase machine, Model model, LabelledAsset.Rows rows) {
    List<Row> live = rows.test().rows();
    int length = HEALTHY_ROWS + BROKEN_ROWS;
    int[] starts =
        IntStream.rangeClosed(0, live.size() - length)
            .filter(
                from ->
                    live.subList(from, from + length).stream()
                        .allMatch(row -> machine.truth().isHealthy(row.time())))
            .toArray();
    Random random = new Random(machine.name().hashCode());
    List<String> sensors = model.detector().sensors();
    for (int trial = 0; trial < TRIALS && starts.length > 0; trial++) {
      int from = starts[random.nextInt(starts.length)];
      List<Row> stretch = live.subList(from, from + length);
      String sensor = sensors.get(random.nextInt(sensors.size()));
      double[] past = Arrays.stream(rows.train().column(sensor)).filter(Double::isFinite).toArray();
      MachineTruth.Span span =
          new MachineTruth.Span(
              stretch.get(HEALTHY_ROWS).time(), stretch.get(length - 1).time(), List.of(sensor));
      for (SensorFault fault : SensorFault.values()) {
        Series broken =
            new Series(
                rows.test().interval(),
                fault.added(
                    stretch,
                    HEALTHY_ROWS,
                    sensor,
                    StatUtils.percentile(past, 1),
                    StatUtils.percentile(past, 99),
                    random));
        note(
            Fields.spelling(fault),
            machine.name(),
            during(span, Alerts.of(model, broken), broken.interval()));
      }
    }
  }

  /**
   * Looks at each alert at up to {@link #MOST_LOOKS} of its rows in the fault, the last flagged one
   * among them, as the control plane would have then. A look counts if a right sensor leads.
   */
  private static List<Diagnosis> during(MachineTruth.Span fault, Alerts alerts, Interval interval) {
    NavigableMap<Instant, Score> running = new TreeMap<>();
    alerts.scores().stream()
        .filter(Diagnoses::runs)
        .forEach(score -> running.put(score.time(), score));
    List<Diagnosis> said = new ArrayList<>();
    for (Episode episode : alerts.episodes()) {
      List<Score> own =
          List.copyOf(running.subMap(episode.start(), true, episode.lastFlagged(), true).values());
      int inFault = (int) own.stream().filter(score -> fault.contains(score.time())).count();
      int every = Math.max(1, (inFault + MOST_LOOKS - 1) / MOST_LOOKS);
      Score peak = null;
      for (Score score : own) {
        if (peak == null || score.score() / score.threshold() > peak.score() / peak.threshold()) {
          peak = score;
        }
        String leader = peak.topSensors().stream().map(SensorScore::signal).findFirst().orElse("");
        if (fault.contains(score.time()) && --inFault % every == 0 && fault.isAbout(leader)) {
          said.add(
              SensorOrMachine.of(
                  evidence(leader, episode.start(), running.headMap(score.time(), true), interval),
                  Labels.NONE));
        }
      }
    }
    return said;
  }

  private static boolean runs(Score score) {
    Conditions.Mode mode = score.conditions().mode();
    return mode != Conditions.Mode.STOPPED && mode != Conditions.Mode.STARTING;
  }

  private static Evidence evidence(
      String signal, Instant start, NavigableMap<Instant, Score> rows, Interval interval) {
    return new Evidence(
        signal,
        start,
        observed(
            rows.headMap(start, false).descendingMap().values().stream()
                .limit(Evidence.ROWS_BEFORE)),
        observed(rows.tailMap(start, true).values().stream().limit(Evidence.ROWS)),
        observed(rows.descendingMap().values().stream().limit(Evidence.ROWS)),
        observed(
            ErrorTrend.probes(start, rows.lastKey(), interval).stream()
                .map(probe -> rows.ceilingEntry(probe).getValue())));
  }

  /** Each row once, oldest first. */
  private static List<Observation> observed(Stream<Score> scores) {
    Map<Instant, Observation> rows = new TreeMap<>();
    scores.forEach(
        score ->
            rows.computeIfAbsent(
                score.time(),
                time ->
                    new Observation(
                        time,
                        score.sensors().stream()
                            .collect(
                                Collectors.toMap(
                                    SensorScore::signal,
                                    one ->
                                        new Observation.Reading(
                                            one.observed(),
                                            one.expected(),
                                            one.band(),
                                            one.share()))))));
    return List.copyOf(rows.values());
  }
}
