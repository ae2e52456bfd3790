package io.m2ad.benchmark;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.cli.plant.Conveyor;
import io.m2ad.cli.plant.Plant;
import io.m2ad.core.model.Model;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Preset;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the paper's predictive protocol on the demo's plant, with and without its covariates. */
record SimulatedPlant(Kept kept, PrintWriter out) {
  private static final int SEEDS = 10;
  private static final Instant END = Instant.parse("2026-03-02T00:00:00Z");

  void print() throws IOException {
    out.println(
        Markdown.head(
            "simulated plant",
            "work orders",
            "alerts",
            "precision",
            "recall",
            "F1",
            "F0.5",
            "lead, days"));
    for (boolean covariates : List.of(true, false)) {
      String title = covariates ? "with-covariates" : "no-covariates";
      WorkOrders all = WorkOrders.NONE;
      for (long seed = 1; seed <= SEEDS; seed++) {
        Plant plant = Plant.endingBefore(END, seed);
        for (Conveyor conveyor : plant.conveyors()) {
          String name = "plant/%s/%s.seed-%d".formatted(title, conveyor.name(), seed);
          all =
              all.plus(
                  kept.scored(
                      name, WorkOrders.class, () -> measure(name, plant, conveyor, covariates)));
        }
      }
      out.println(
          Markdown.line(
              title,
              String.valueOf(all.orders()),
              String.valueOf(all.alerts()),
              Markdown.figure("%.2f", all.precision()),
              Markdown.figure("%.2f", all.recall()),
              Markdown.figure("%.2f", all.f(1)),
              Markdown.figure("%.2f", all.f(0.5)),
              Markdown.figure("%.1f", all.leadDays() / all.predicted())));
    }
  }

  /** The worn bearing gets its work order when it is twice as rough, and its rows end there. */
  private WorkOrders measure(String name, Plant plant, Conveyor conveyor, boolean covariates)
      throws IOException {
    List<Instant> orders =
        conveyor.name().equals(Plant.WORN_CONVEYOR)
            ? List.of(plant.start().plus(Plant.WEAR_AFTER).plus(Plant.WEAR_DOUBLING))
            : List.of();
    List<Row> readings =
        IntStream.range(0, Plant.HOURS)
            .mapToObj(plant::hour)
            .filter(hour -> orders.stream().allMatch(hour::isBefore))
            .flatMap(hour -> conveyor.hour(hour).stream())
            .toList();
    List<Row> rows = Series.ofReadings(readings, Interval.HOUR).rows();
    ObjectNode ignoring = JsonNodeFactory.instance.objectNode();
    Plant.definition().covariates().forEach(ignoring.putArray("ignore")::add);
    Trainer trainer =
        new Trainer(
            new Series(Interval.HOUR, rows.subList(0, Trainer.ENOUGH_ROWS)),
            covariates ? Plant.definition() : AssetDefinition.DEFAULT.with(ignoring));
    Model model =
        trainer.calibrate(kept.network(name, trainer).fitted(), Preset.DEFAULT.refinements());
    return WorkOrders.of(
        orders,
        Alerts.of(model, new Series(Interval.HOUR, rows.subList(Trainer.ENOUGH_ROWS, rows.size())))
            .episodes());
  }
}
