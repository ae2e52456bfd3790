package io.m2ad.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.m2ad.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tables of known columns come back as they were written. */
class TypedFormatTest {
  private static final List<TypedColumn> COLUMNS =
      Stream.of(TypedColumn.Type.values())
          .map(type -> new TypedColumn(type.name().toLowerCase(Locale.ROOT), type))
          .toList();
  private static final List<String> TEXTS =
      List.of("=1+1", "'=quoted", "'", "#first", " two\nlines, \"quoted\" ", "Öl 温度", "NA", "-5");

  @TempDir Path folder;

  private static byte[] write(TypedFormat format, List<Object[]> lines) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TypedWriter writer = format.writer(COLUMNS, out);
    for (Object[] line : lines) {
      writer.write(line);
    }
    writer.finish();
    return out.toByteArray();
  }

  private List<Object[]> read(TypedFormat format, List<TypedColumn> columns, byte[] file)
      throws IOException {
    List<Object[]> lines = new ArrayList<>();
    try (TypedReader reader =
        format.reader(columns, new ByteArrayInputStream(file), folder.resolve("scratch"))) {
      for (Object[] line = reader.next(); line != null; line = reader.next()) {
        lines.add(line);
      }
    }
    return lines;
  }

  @ParameterizedTest
  @EnumSource(TypedFormat.class)
  void everyCellComesBackAcrossRowGroups(TypedFormat format) throws IOException {
    List<Object[]> lines = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      Object[] line = {
        i % 100 == 9 ? "long".repeat(120_000) : TEXTS.get(i % TEXTS.size()),
        random.nextLong(),
        random.nextGaussian() * Math.pow(10, i % 60 - 30),
        random.nextBoolean(),
        Instant.ofEpochMilli(500L * i - 9000)
      };
      line[i % line.length] = i % 3 == 0 ? null : line[i % line.length];
      lines.add(line);
    }
    lines.add(new Object[COLUMNS.size()]);
    assertThat(
            Arrays.deepEquals(
                read(format, COLUMNS, write(format, lines)).toArray(), lines.toArray()))
        .isTrue();
    assertThat(read(format, COLUMNS, write(format, List.of()))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(TypedFormat.class)
  void otherColumnsAreRefused(TypedFormat format) throws IOException {
    byte[] file =
        write(format, List.<Object[]>of(new Object[] {"x", 1L, 1.5, true, Instant.EPOCH}));
    assertThatThrownBy(() -> read(format, COLUMNS.subList(0, 4), file))
        .hasMessage("column 5 is \"time\"; the columns must be text, whole, number, flag");
    List<TypedColumn> retyped = new ArrayList<>(COLUMNS);
    retyped.set(2, new TypedColumn("number", TypedColumn.Type.WHOLE));
    assertThatThrownBy(() -> read(format, retyped, file))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("column \"number\": ");
  }

  @Test
  void noCsvCellIsAFormula() throws IOException {
    assertThat(
            new String(
                write(
                    TypedFormat.CSV,
                    List.<Object[]>of(new Object[] {"=1+1", -1L, -1.0, false, Instant.EPOCH})),
                UTF_8))
        .endsWith("\n'=1+1,-1,-1.0,false,1970-01-01T00:00:00.000Z\n");
  }
}
