package io.m2ad.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.Table;
import io.m2ad.core.table.TableReader;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags that settle what a table's content does not. Each is a field of {@link ReadOptions}.
 */
final class ReadingFlags {
  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "The time zone of times that are written without one, such as Europe/Berlin (default:"
              + " UTC).")
  @Nullable String zone;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "How to read a date such as 03/04/2026: day-first, month-first or year-first.")
  @Nullable String dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark, for a number such as 1,480: point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of text that is not Unicode (default: windows-1252).")
  @Nullable String encoding;

  @Option(
      names = "--missing",
      split = ",",
      paramLabel = "WORD",
      description = "Further words or codes that mean no reading, such as -9999.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--good",
      split = ",",
      paramLabel = "CODE",
      description = "The quality codes of readings that may be used.")
  List<String> good = new ArrayList<>();

  @Option(
      names = "--skip-bad",
      description =
          "Count and leave out the cells and lines that cannot be read, instead of stopping.")
  boolean skipBad;

  @Option(
      names = "--wide",
      description =
          "Read each column as a signal, even if one column seems to hold signals' names.")
  boolean wide;

  @Option(names = "--time-column", paramLabel = "NAME", description = "The column of times.")
  @Nullable String timeColumn;

  @Option(
      names = "--tag-column",
      paramLabel = "NAME",
      description = "The column that names each line's signal.")
  @Nullable String tagColumn;

  @Option(
      names = "--value-column",
      paramLabel = "NAME",
      description = "The column of readings, in a table with a line per reading.")
  @Nullable String valueColumn;

  @Option(
      names = "--quality-column",
      paramLabel = "NAME",
      description = "The column of quality codes.")
  @Nullable String qualityColumn;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Read from this time on, such as 2026-03-01 or 2026-03-01T10:00.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Read only what is before this time.")
  @Nullable String to;

  @Option(
      names = "--machine",
      paramLabel = "NAME",
      description = "The machine to read, if the file has several.")
  @Nullable String machine;

  @Option(
      names = "--machine-column",
      paramLabel = "NAME",
      description = "The column that names each line's machine.")
  @Nullable String machineColumn;

  @Option(
      names = "--header",
      paramLabel = "LINES",
      description = "How many lines at the top hold the columns' names: 1 to 4, or none.")
  @Nullable String header;

  @Option(
      names = "--names",
      split = ",",
      paramLabel = "NAME",
      description = "The columns' names, for a file with no header.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--epoch",
      paramLabel = "START",
      description =
          "For times that are written as numbers: the year or date from which they count, such as"
              + " 1904 (default: 1970).")
  @Nullable String epoch;

  @Option(
      names = "--clock",
      paramLabel = "HOURS",
      description = "The clock of times that have no AM or PM: 12h or 24h.")
  @Nullable String clock;

  @Mixin MeaningFlags meaning = new MeaningFlags();

  /** What a model that is trained on the table must know, to read later files alike. */
  ObjectNode meaningOf(Table table) {
    return meaning.of(table, zone);
  }

  /** Takes over how a model's history was read, and says where the flags differ from that. */
  List<String> follow(ObjectNode trained) {
    if (zone == null && trained.has("zone")) {
      zone = trained.get("zone").asText();
    }
    return meaning.follow(trained);
  }

  /** Reads a table, with its signals spelt as in the definition and in {@code signals}. */
  Table read(Path file, AssetDefinition definition, List<String> signals) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("zone", zone)
            .put("dateOrder", dateOrder)
            .put("decimal", decimal)
            .put("encoding", encoding)
            .put("skipBad", skipBad)
            .put("wide", wide)
            .put("timeColumn", timeColumn)
            .put("tagColumn", tagColumn)
            .put("valueColumn", valueColumn)
            .put("qualityColumn", qualityColumn)
            .put("from", from)
            .put("to", to)
            .put("machine", machine)
            .put("machineColumn", machineColumn)
            .put("header", header)
            .put("epoch", epoch)
            .put("clock", clock)
            .setAll(meaning.settings());
    names.forEach(json.putArray("names")::add);
    missing.forEach(json.putArray("missing")::add);
    good.forEach(json.putArray("good")::add);
    ReadOptions options =
        Flags.checked(() -> ReadOptions.from(Fields.of(json), ReadOptions.Voice.FLAGS));
    return new TableReader(
            options.withSignals(definition.unread(), definition.covariates()), Limits.OF_A_FILE)
        .read(file)
        .spelledAs(Stream.concat(signals.stream(), definition.mentioned().stream()).toList());
  }

  static void report(Table table, PrintWriter err) {
    table.notes().forEach(note -> err.println("note: " + note.inWords()));
  }
}
