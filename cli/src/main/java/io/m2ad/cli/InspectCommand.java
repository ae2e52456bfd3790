package io.m2ad.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Cells;
import io.m2ad.core.table.Table;
import io.m2ad.protocol.Json;
import io.m2ad.training.inspection.Inspection;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code m2ad inspect}. */
@Command(
    name = "inspect",
    description = "Report a file's data quality, and whether it is enough to train on.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InspectCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = DataOptions.WHAT)
  Path file;

  @Option(
      names = "--rows",
      description =
          "Instead of the report, print the file as m2ad reads it: CSV with a column per signal,"
              + " and times in UTC.")
  boolean rows;

  @Option(names = "--json", description = "Print the report in JSON, as the API gives it.")
  boolean json;

  @Mixin DefinitionFlags signals;

  @Mixin ReadingFlags reading;

  @Override
  public void run() {
    if (rows && json) {
      throw new BadInputException(
          "--json is for the report, and --rows prints CSV; give one of the two");
    }
    AssetDefinition definition = signals.definition(JsonNodeFactory.instance.objectNode());
    Table table = reading.read(file, definition, List.of());
    DefinitionFlags.checkNames(file, table, definition);
    ReadingFlags.report(table, spec.commandLine().getErr());
    PrintWriter out = spec.commandLine().getOut();
    if (rows) {
      printRows(table, definition, out);
      return;
    }
    Inspection inspection =
        Inspection.of(table, DefinitionFlags.interval(table, definition), definition);
    if (json) {
      out.println(new String(Json.encode(inspection), UTF_8));
    } else {
      InspectionText.lines(inspection).forEach(out::println);
    }
  }

  private static void printRows(Table table, AssetDefinition definition, PrintWriter out) {
    List<String> columns =
        table.columns().stream().filter(name -> !definition.ignore().contains(name)).toList();
    CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(Stream.concat(Stream.of("time"), columns.stream().map(Cells::asText)).toList());
    table.forEachRow(
        definition.interval(),
        row ->
            csv.writeRecord(
                Stream.concat(
                        Stream.of(row.time().toString()),
                        columns.stream().map(name -> cell(row, name)))
                    .toList()));
    try {
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String cell(Row row, String signal) {
    Double number = row.numbers().get(signal);
    return number == null
        ? Cells.asText(row.texts().getOrDefault(signal, ""))
        : Words.exact(number);
  }
}
