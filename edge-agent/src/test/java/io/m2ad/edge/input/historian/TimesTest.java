package io.m2ad.edge.input.historian;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  private static Times times(TimeFormat format) {
    return new Times(
        format,
        ReadOptions.from(
            Fields.parse(new YAMLMapper(), "zone: Europe/Berlin".getBytes(UTF_8)),
            ReadOptions.Voice.FILE));
  }

  private static long at(String time) {
    return Instant.parse(time).toEpochMilli();
  }

  @ParameterizedTest
  @CsvSource({
    "TIMESTAMP, 2026-03-01 11:00:00, 2026-03-01T10:00:00Z",
    "TIMESTAMP, 2026-03-01T10:00:00.1234567Z, 2026-03-01T10:00:00.123Z",
    "TIMESTAMP, 2026-03-01T05:00:00-05:00, 2026-03-01T10:00:00Z",
    "TIMESTAMP, 1772359200, 2026-03-01T10:00:00Z",
    "TEXT, 2026-10-25 02:30:00, 2026-10-25T00:30:00Z",
    "TEXT, 2026-03-29 02:30:00, 2026-03-29T01:00:00Z",
    "SECONDS, 1772359200.25, 2026-03-01T10:00:00.250Z",
    "NANOSECONDS, 1772359200123456789, 2026-03-01T10:00:00.123Z"
  })
  void readsATime(TimeFormat format, String cell, String expected) {
    assertThat(times(format).millisOf(cell)).isEqualTo(at(expected));
  }

  @Test
  void noEndOfASpanLiesInTheSecondPassOfAnHour() {
    Times times = times(TimeFormat.TEXT);
    Span asked = times.covering(new Span(at("2026-10-25T01:10:00Z"), at("2026-10-25T01:20:00Z")));
    assertThat(List.of(times.text(asked.from()), times.text(asked.to())))
        .containsExactly("2026-10-25 02:59:59", "2026-10-25 03:00:00");
  }
}
