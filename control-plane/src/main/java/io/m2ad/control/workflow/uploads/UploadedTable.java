package io.m2ad.control.workflow.uploads;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.FileReading;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.Machines;
import io.m2ad.core.table.Notes;
import io.m2ad.core.table.Table;
import io.m2ad.protocol.RowsMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A file of readings, as rows of one asset. */
public final class UploadedTable {
  private final Table table;
  private final FileReading reading;
  private final ObjectNode given;
  private final List<Notes.Note> furtherNotes;
  private final int mostSignals;

  /** {@code given} are the settings that it was read with over those {@code remembered}. */
  UploadedTable(
      Table table,
      FileReading remembered,
      ObjectNode given,
      List<Notes.Note> furtherNotes,
      int mostSignals) {
    this.table = table;
    this.reading = remembered.with(given);
    this.given = given;
    this.furtherNotes = furtherNotes;
    this.mostSignals = mostSignals;
  }

  public int times() {
    return table.times();
  }

  /** An hour, unless its readings are further apart, by a step that repeats from day to day. */
  public Interval fittingInterval() {
    long day = Duration.ofDays(1).toSeconds();
    return table
        .spacing()
        .filter(spacing -> spacing.length().compareTo(Interval.HOUR.length()) > 0)
        .filter(
            spacing ->
                day % spacing.length().toSeconds() == 0 || spacing.length().toSeconds() % day == 0)
        .orElse(Interval.HOUR);
  }

  public List<Notes.Note> notes(Asset asset) {
    // The settings have a renamed signal under both names, and a file has it under one.
    List<String> twice =
        asset.formerNames().entrySet().stream()
            .flatMap(name -> Stream.of(name.getKey(), name.getValue()))
            .map(name -> "a setting names the signal " + BadInputException.quote(name))
            .toList();
    return notes().stream()
        .filter(note -> twice.stream().noneMatch(note.what()::startsWith))
        .toList();
  }

  /** For an asset that does not exist yet. */
  public List<Notes.Note> notes() {
    return Stream.concat(furtherNotes.stream(), table.notes().stream()).toList();
  }

  /** For an asset that does not exist yet. */
  public Series series(Interval interval) {
    return table.series(interval);
  }

  FileReading reading() {
    return reading;
  }

  ObjectNode given() {
    return given;
  }

  ObjectNode settled() {
    return table.settled();
  }

  Map<String, String> units() {
    return table.units();
  }

  List<String> converted() {
    return table.converted();
  }

  Optional<Machines> machines() {
    return table.machines();
  }

  Optional<String> onlyMachine() {
    return table.onlyMachine();
  }

  UploadedTable noting(String words) {
    return new UploadedTable(
        table,
        reading,
        given,
        Stream.concat(furtherNotes.stream(), Stream.of(new Notes.Note(words, 0, List.of())))
            .toList(),
        mostSignals);
  }

  /** From its first row to just after its last. */
  public TimeRange span(Asset asset) {
    Iterator<Row> rows = table.rows(asset.interval());
    Instant first = rows.next().time();
    Instant last = first;
    while (rows.hasNext()) {
      last = rows.next().time();
    }
    return new TimeRange(first, last.plusSeconds(1));
  }

  /** Those that are read, under the asset's names for them. */
  public Set<String> signals(Asset asset, SignalNames names) {
    return spelled(asset, names).columns().stream()
        .map(column -> asset.formerNames().getOrDefault(column, column))
        .filter(signal -> !asset.definition().unread().contains(signal))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Oldest first. Each must be stored before the next is taken, or too many signals go unseen. */
  public Stream<Row> rows(Asset asset, SignalNames names) {
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(
                spelled(asset, names).rows(asset.interval()), Spliterator.ORDERED),
            false)
        .map(
            read -> {
              RowsMessage.Values values =
                  new RowsMessage.Values(read.time(), read.numbers(), read.texts())
                      .renamed(asset.formerNames());
              Row row = new Row(read.time(), values.numbers(), values.texts());
              names
                  .excess(row, mostSignals)
                  .ifPresent(
                      reason -> {
                        throw new BadInputException("the upload: " + reason);
                      });
              return row;
            });
  }

  private Table spelled(Asset asset, SignalNames names) {
    return table
        .spelledAs(asset.definition().named())
        .spelledAs(
            Stream.concat(names.all().stream(), asset.formerNames().keySet().stream()).toList());
  }
}
