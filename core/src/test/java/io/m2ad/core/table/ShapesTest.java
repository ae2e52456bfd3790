package io.m2ad.core.table;

import static io.m2ad.core.table.Tables.gzip;
import static io.m2ad.core.table.Tables.notes;
import static io.m2ad.core.table.Tables.read;
import static io.m2ad.core.table.Tables.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.series.Row;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShapesTest {
  private static final Path EXPORTS = Path.of("src/test/resources/exports");
  private static final List<Row> CLEAN = rows(read(EXPORTS.resolve("clean.csv")));
  private static final List<Row> TWO =
      List.of(
          Row.of(Instant.parse("2026-03-13T12:00:00Z"), Map.of("a", 1.5, "b", 7.0)),
          Row.of(Instant.parse("2026-03-13T13:00:00Z"), Map.of("a", 2.5)));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ignition-wide.csv",
        "influx-annotated.csv",
        "lookout-wide.csv",
        "pi-datalink.csv",
        "wincc-long.csv",
        "one-file-per-sensor"
      })
  void everyExportReadsAsTheCleanFile(String name) {
    assertThat(CLEAN).hasSize(24).filteredOn(row -> !row.has("temperature")).hasSize(2);
    assertThat(rows(read(EXPORTS.resolve(name)))).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tag,time,value~a,@12:00,1.5~a,@13:00,2.5~b,@12:00,7",
        "wann,was,wieviel~@12:00,b,7~@12:00,a,1.5~@13:00,a,2.5~@13:00,b,",
        "Value,Quality,Timestamp,Name,Unit~1.5,Good,@12:00,a,A~7,Good,@12:00,b,V~2.5,Good,@13:00,a,A~0,Bad,@13:00,b,V",
        "c1,c2,c3,c4~a,@12:00,1.5,192~b,@12:00,7,192~a,@13:00,2.5,192~b,@13:00,0,0",
        "time,a,a_quality,b,b_quality~@12:00,1.5,Good,7,Good~@13:00,2.5,Good,0,Bad",
        "a Time,a ValueY,b Time,b ValueY~@12:00,1.5,@12:00,7~@13:00,2.5,,",
        "Pump 7~Exported"
            + " by,operator~~Date,Time,a,b~,,A,V~2026-03-13,12:00,1.5,7~2026-03-13,13:00,2.5,I/O"
            + " Timeout~Total,,4,7",
        "sep=;~time;a;b~@12:00;1,5;7~time;a;b~@13:00;2,5;Bad",
        ",time,a,b~0,@12:00,1.5,7~1,@13:00,2.5,~2,@12:00,1.5,7"
      })
  void aShapeIsKnownByItsStructure(String text) {
    assertThat(rows(read(text.replace("@", "2026-03-13 "), "{}"))).isEqualTo(TWO);
  }

  @Test
  void aStatusBesideOneSensorIsNoTag() {
    assertThat(
            read("time,mode,x~2026-03-13,run,1~2026-03-14,idle,2~2026-03-15,run,3", "{}").columns())
        .containsExactly("mode", "x");
  }

  @Test
  void aMachineColumnIsPartOfTheName() {
    assertThat(
            read(
                    "time,machine,tag,value~@,p1,a,1~@,p2,a,2~@,p1,b,3~@,p2,b,4"
                        .replace("@", "2026-03-13"),
                    "{}")
                .columns())
        .containsExactly("p1/a", "p2/a", "p1/b", "p2/b");
  }

  @Test
  void columnsCanBeNamed() {
    String text = "k,v,q,made,seen~1,5,x,2026-03-13,2026-03-20~2,6,y,2026-03-13,2026-03-20";
    assertThat(
            rows(
                read(
                    text,
                    "{'tagColumn': 'K', 'valueColumn': 'v', 'qualityColumn': 'q', 'good': ['x'],"
                        + " 'timeColumn': 'seen'}")))
        .containsExactly(Row.of(Instant.parse("2026-03-20T00:00:00Z"), Map.of("1", 5.0)));
  }

  @Test
  void aFolderJoinsPiecesInTimeAndNotesWhatIsNoTable() throws IOException {
    Files.writeString(folder.resolve("first.csv"), "time,a,b\n2026-03-13 12:00,1.5,7\n");
    Files.write(
        folder.resolve("second.csv.gz"), gzip("time,a\n2026-03-13 13:00,2.5\n".getBytes(UTF_8)));
    Files.writeString(folder.resolve("README.txt"), "Exported for the pump.\n");
    Table table = read(folder);
    assertThat(rows(table)).isEqualTo(TWO);
    assertThat(notes(table)).contains("hold no table: 1", "README.txt");
  }

  @Test
  void aWorkbookHasTitlesDatesAndEmptyCells() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("About").value(0, 0, "Pump 7");
      Worksheet sheet = book.newWorksheet("Data");
      sheet.value(0, 0, "Hourly report");
      List<String> names = List.of("When", "current", "speed", "temperature");
      IntStream.range(0, names.size()).forEach(c -> sheet.value(2, c, names.get(c)));
      for (int r = 0; r < CLEAN.size(); r++) {
        sheet.value(3 + r, 0, LocalDateTime.ofInstant(CLEAN.get(r).time(), ZoneOffset.UTC));
        sheet.style(3 + r, 0).format("dd/mm/yyyy hh:mm").set();
        for (int c = 1; c < names.size(); c++) {
          if (CLEAN.get(r).has(names.get(c))) {
            sheet.value(3 + r, c, CLEAN.get(r).number(names.get(c)));
          }
        }
      }
    }
    assertThat(rows(read(bytes.toByteArray(), "{}"))).isEqualTo(CLEAN);
    assertThatThrownBy(() -> read(Arrays.copyOf(bytes.toByteArray(), 900), "{}"))
        .hasMessageContaining("damaged or cut short");
  }

  @Test
  void aPackedFileThatIsCutShortIsRefused() throws IOException {
    byte[] packed = gzip(Files.readAllBytes(EXPORTS.resolve("clean.csv")));
    assertThat(rows(read(packed, "{}"))).isEqualTo(CLEAN);
    assertThatThrownBy(() -> read(Arrays.copyOf(packed, packed.length - 20), "{}"))
        .hasMessageContaining("damaged or cut short");
  }
}
