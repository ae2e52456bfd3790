package io.m2ad.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.cli.demo.Recording;
import io.m2ad.cli.runtime.Folders;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.core.table.Table;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that name a history and a live file, and say how to read them. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RecordingFlags {
  @Option(
      names = "--history",
      required = true,
      paramLabel = "FILE",
      description = "Readings of the healthy machine, to train on.")
  Path historyFile;

  @Option(
      names = "--live",
      required = true,
      paramLabel = "FILE",
      description = "Later readings of the same machine, to play.")
  Path liveFile;

  @Option(
      names = "--count-from",
      paramLabel = "TIME",
      description =
          "For CSV files with no times: the time of the first line of --history, such as"
              + " 2011-01-01T00:00:00Z. Each further line, also of --live, is one --interval later,"
              + " or one hour without that flag.")
  @Nullable String countFrom;

  @Mixin DefinitionFlags signals;
  @Mixin ReadingFlags reading;

  Recording read(Instant now, PrintWriter err) throws IOException {
    AssetDefinition definition = signals.definition(JsonNodeFactory.instance.objectNode());
    Table past = table(historyFile, start(), definition, List.of());
    DefinitionFlags.checkNames(historyFile, past, definition);
    Series history = DefinitionFlags.series(past, definition);
    Interval interval = history.interval();
    Instant next = interval.next(past.lastTime());
    Table later = table(liveFile, start().map(any -> next), definition, past.columns());
    DefinitionFlags.checkNames(liveFile, later, definition);
    Series live = later.series(interval);
    if (live.rows().isEmpty() || live.rows().get(0).time().isBefore(next)) {
      throw new BadInputException(
          "--live: %s must have rows, and all after the history, which ends at %s"
              .formatted(liveFile, past.lastTime()));
    }
    if (interval.next(later.lastTime()).isAfter(now)) {
      throw new BadInputException(
          "--live: the interval of %s is not over yet, and an edge agent sends no row of the future"
              .formatted(later.lastTime()));
    }
    try {
      // It refuses a history that is no use, before the system is started.
      AssetDefinition checked = new Trainer(history, definition).definition();
      ReadingFlags.report(past, err);
      ReadingFlags.report(later, err);
      return new Recording(checked, history, live);
    } catch (BadInputException e) {
      throw e.at(historyFile.toString());
    }
  }

  private Optional<Instant> start() {
    try {
      return Optional.ofNullable(countFrom).map(Instant::parse);
    } catch (DateTimeParseException e) {
      throw new BadInputException(
          "--count-from: %s is not a time such as 2011-01-01T00:00:00Z"
              .formatted(BadInputException.quote(e.getParsedString())),
          e);
    }
  }

  private Table table(
      Path file, Optional<Instant> first, AssetDefinition definition, List<String> names)
      throws IOException {
    if (first.isEmpty()) {
      return reading.read(file, definition, names);
    }
    List<String> lines = withTimes(file, first.get(), definition.intervalOrHour());
    Path folder = Files.createTempDirectory("m2ad-play");
    Path copy = folder.resolve(String.valueOf(file.getFileName()));
    try {
      return reading.read(Files.write(copy, lines, ISO_8859_1), definition, names);
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage()).replace(copy.toString(), file.toString()), e);
    } finally {
      Folders.delete(folder);
    }
  }

  /** Latin-1 keeps the bytes of any code page as they are. */
  private static List<String> withTimes(Path file, Instant first, Interval interval) {
    List<String> lines;
    try {
      lines = new ArrayList<>(Files.readAllLines(file, ISO_8859_1));
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    }
    if (lines.isEmpty()) {
      return lines;
    }
    String header = lines.get(0).replaceFirst("^\\xEF\\xBB\\xBF", "");
    String separator = header.contains("\t") ? "\t" : header.contains(";") ? ";" : ",";
    lines.set(0, "time" + separator + header);
    for (int line = 1; line < lines.size(); line++) {
      if (!lines.get(line).isBlank()) {
        lines.set(line, first.plus(interval.times(line - 1L)) + separator + lines.get(line));
      }
    }
    return lines;
  }
}
