package io.m2ad.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Row;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final List<Row> EXPECTED =
      List.of(
          new Row(
              Instant.parse("2026-03-01T10:00:00Z"),
              Map.of("current", 12.5),
              Map.of("mode", "run")),
          new Row(Instant.parse("2026-03-01T11:00:00Z"), Map.of(), Map.of("mode", "idle")));

  private static List<Row> read(String text, Charset charset, String zone) throws IOException {
    return new TableReader(ZoneId.of(zone), List.of("note"), List.of())
        .read("pump.csv", new ByteArrayInputStream(text.getBytes(charset)))
        .readings();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,current,mode\n2026-03-01T10:00:00Z,12.5,run\n2026-03-01T11:00:00Z,,idle",
        "\ufefftime;current;mode\r\n"
            + "2026-03-01 10:00;12,5;run\r\n"
            + ";;\r\n"
            + "2026-03-01 11:00;NaN;idle\r\n",
        "\ncurrent\tmode\tTimestamp\r1.25e1\trun\t1772359200\rN/A\tidle\t1772362800000\r",
        "\"t\", \"current\" ,mode,note,\n"
            + "2026-03-01T11:00+01:00, 12.5 ,\"run\",\"a,\n"
            + "b\",\n"
            + "2026-03-01T06:00:00.000-0500,null,idle,6\" pipe,\n"
      })
  void spellingsOfOneTableReadAlike(String text) throws IOException {
    assertThat(read(text, UTF_8, "UTC")).isEqualTo(EXPECTED);
    assertThat(read(text, StandardCharsets.UTF_16, "UTC")).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({
    "02:00 02:30 02:00 02:30, 00:00 00:30 01:00 01:30",
    "01:50 02:00 02:00 02:10, 23:50 00:00 00:00 00:10",
    "00:00 01:00 02:00 02:00, 22:00 23:00 00:00 01:00",
    "04:00 03:00 02:00 02:00, 03:00 02:00 01:00 00:00"
  })
  void localTimesFollowTheZoneThroughTheRepeatedHour(String local, String utc) throws IOException {
    assertThat(
            read(
                    "time,x\n" + local.replaceAll("(\\S+) ?", "2026-10-25 $1,1\n"),
                    UTF_8,
                    "Europe/Berlin")
                .stream()
                .map(row -> row.time().toString().substring(11, 16))
                .collect(Collectors.joining(" ")))
        .isEqualTo(utc);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                    | : the file is empty
          time,x                                | : the file has a header and no rows
          2026-03-01,1~2026-03-02,2             | , line 1: the first line must name the columns
          time,x,x                              | , line 1: the column "x" appears twice
          time,x~2026-03-01,"12,4,1"            | , line 2, column "x": "12,4,1" is not a number
          time,x~2026-03-01,1~2026-03-02,oops   | , line 3, column "x": "oops" is not a number
          time,x~2026-03-01,1e999               | , line 2, column "x": "1e999" is not a finite number
          time,x~03/04/2026,1                   | , line 2, column "time": "03/04/2026" is not a time
          time,x~46094.5,1                      | , line 2, column "time": "46094.5" is not a time
          time,x~2026-02-30,1                   | , line 2, column "time": "2026-02-30" is not a time
          time,x~2026-03-01,1,2                 | , line 2: it has 3 cells, and the header has 2
          time,x,y~2026-03-01,1                 | , line 2: it has 2 cells, and the header has 3
          time,x~2026-03-01,"1~2026-03-02,2     | , line 2: a quote is opened and not closed
          time;x;y~2026-03-01;1,5;1.480         | , line 2, column "y": "1.480" does not use the decimal mark
          """)
  void aFaultNamesItsPlace(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('~', '\n'), UTF_8, "UTC"))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("pump.csv" + message);
  }

  @Test
  void aCodePageIsRefusedNotMisread() {
    assertThatThrownBy(() -> read("time,°C\n2026-03-01,1", StandardCharsets.ISO_8859_1, "UTC"))
        .hasMessageContaining("line 1: this is not UTF-8 text");
  }
}
