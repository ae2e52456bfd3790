package io.m2ad.control.workflow.archive;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.history.SeriesTable;
import io.m2ad.core.BadInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins the lines of an asset's rows or scores by their time, and stores them. */
final class SeriesLoader implements ArchiveReader.Taker {
  private final SeriesTable table;
  private final Asset asset;
  private final SignalNames names;
  private final int mostSignals;
  private final LineBatches batches;
  private final List<@Nullable Object[]> lines = new ArrayList<>();
  private final Set<String> signals = new HashSet<>();
  private Instant time = Instant.MIN;
  private String firstPlace = "";

  SeriesLoader(
      SeriesTable table, Asset asset, SignalNames names, int mostSignals, LineBatches batches) {
    this.table = table;
    this.asset = asset;
    this.names = names;
    this.mostSignals = mostSignals;
    this.batches = batches;
  }

  @Override
  public void take(@Nullable Object[] cells, Supplier<String> place) {
    if (!(cells[0] instanceof Instant next) || next.toEpochMilli() % 1000 != 0) {
      throw new BadInputException("column \"time\": it needs a time in whole seconds");
    }
    if (next.isBefore(time)) {
      throw new BadInputException(
          "column \"time\": %s comes after %s; the lines must be oldest first"
              .formatted(next, time));
    }
    table.check(asset, cells);
    if (next.isAfter(time)) {
      var unused = table.columns().get(0).valueOf(next);
      storeLines();
      time = next;
      firstPlace = place.get();
    }
    String signal = table.signalOf(cells);
    if (!signals.add(Objects.requireNonNullElse(signal, SignalNames.GONE))) {
      throw new BadInputException("it repeats an earlier line of the time " + time);
    }
    if (signal != null && !names.has(signal)) {
      if (names.size() >= mostSignals) {
        throw new BadInputException(SignalNames.tooMany(names.size() + 1, mostSignals));
      }
      var unused = names.numberOf(signal);
    }
    lines.add(cells);
  }

  private void storeLines() {
    if (!lines.isEmpty()) {
      batches.add(table.join(asset, lines, names), firstPlace);
    }
    lines.clear();
    signals.clear();
  }

  void finish() {
    storeLines();
    batches.flush();
  }
}
