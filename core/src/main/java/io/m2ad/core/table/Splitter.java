package io.m2ad.core.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.m2ad.core.BadInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Cuts a file's lines into cells, by the separator of its header. */
record Splitter(String file, char separator) {
  static Splitter of(String file, String header) {
    String unquoted = header.replaceAll("\"[^\"]*\"", "");
    return new Splitter(file, unquoted.contains("\t") ? '\t' : unquoted.contains(";") ? ';' : ',');
  }

  List<String> split(String text, long line) {
    if (text.indexOf('"') < 0) {
      return Arrays.stream(text.split(String.valueOf(separator), -1)).map(Cells::trim).toList();
    }
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)) {
      return reader.stream()
          .flatMap(record -> record.getFields().stream())
          .map(Cells::trim)
          .toList();
    } catch (CsvParseException | IOException e) {
      throw new BadInputException(
          "%s, line %d: its quotes do not enclose whole cells".formatted(file, line), e);
    }
  }
}
