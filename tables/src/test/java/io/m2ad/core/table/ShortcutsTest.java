package io.m2ad.core.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.SignalColumns;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each quick way of reading gives what the plain way gives. */
class ShortcutsTest {
  private final Random random = new Random(1);

  private String digits(int most) {
    return random
        .ints(random.nextInt(most + 1), 0, 10)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining());
  }

  @Test
  void plainNumbersAreThoseOfJavaToTheLastBit() {
    for (int i = 0; i < 20_000; i++) {
      String cell = (random.nextBoolean() ? "-" : "") + digits(14) + "." + digits(12) + i % 10;
      assertThat(Double.doubleToLongBits(PlainNumbers.parse(cell, true)))
          .as(cell)
          .isEqualTo(Double.doubleToLongBits(Double.parseDouble(cell)));
      if (cell.length() >= 6) {
        assertThat(TimeText.byPatterns(cell)).as(cell).isNull();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".", "1.2.3", "1e3", "+1", "1,5", "1-"})
  void otherCellsAreNoPlainNumbers(String cell) {
    assertThat(PlainNumbers.matches(cell)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14T10:20:30Z",
        "2026-03-14 23:59:59",
        "2026-03-14 00:00:00Z",
        "0001-99-00T01:02:03",
        "2026-03-14T24:00:00Z",
        "2026-03-14T10:60:00Z",
        "2026-03-14T10:00:60",
        "2026-03-14_10:00:00",
        "2026/03/14 10:00:00"
      })
  void timesAreThoseOfThePatterns(String cell) {
    assertThat(TimeText.of(cell)).usingRecursiveComparison().isEqualTo(TimeText.byPatterns(cell));
  }

  @Test
  void aTrackKeepsItsTimesWhenTheyStopBeingEven() {
    for (int even = 0; even < 40; even++) {
      Track track = new Track();
      long[] times = new long[40];
      for (int i = 0; i < times.length; i++) {
        times[i] = 1000 + 10L * i + (i < even ? 0 : random.nextInt(5));
        track.add(times[i], i);
      }
      assertThat(IntStream.range(0, track.size()).mapToLong(track::time).toArray())
          .isEqualTo(times);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{'hold': ['*']}",
        "{'angle': ['a'], 'counter': ['b']}",
        "{'hold': ['b'], 'counter': ['b'], 'from': '2026-03-02T00:00'}"
      })
  void aTableBySignalIsItsSeries(String settings) {
    StringBuilder text = new StringBuilder("time,a,b,mode,note,empty");
    Instant time = Instant.parse("2026-03-01T00:00:00Z");
    for (int line = 0; line < 300; line++) {
      time = time.plusSeconds(60L * (1 + random.nextInt(150)));
      text.append(
          "~%s,%s,%s,%s,%s,"
              .formatted(
                  time,
                  oneOf("", "Bad", "350", "12.5"),
                  oneOf("", "" + line),
                  oneOf("", "run", "stop"),
                  oneOf("", "7", "open")));
    }
    Table table = Tables.read(text.toString(), settings);
    assertThat(table.bySignal(Interval.HOUR))
        .usingRecursiveComparison()
        .isEqualTo(SignalColumns.of(table.series(Interval.HOUR)));
  }

  private String oneOf(String... cells) {
    return cells[random.nextInt(cells.length)];
  }
}
