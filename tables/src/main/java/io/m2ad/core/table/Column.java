package io.m2ad.core.table;

import io.m2ad.core.BadInputException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One signal's readings, at up to 16 bytes each. A word is kept as its number in a list. */
final class Column {
  static final String NO_READING = "cells that say that there is no reading";

  private final Track numbers = new Track();
  private final Track words = new Track();

  /** The times at which it says that there is no reading. */
  private final Track gaps = new Track();

  private final List<String> dictionary = new ArrayList<>();
  private final Map<String, Integer> codes = new HashMap<>();

  /** What becomes of the words if there are numbers too. */
  private final Notes asMissing = new Notes();

  private final BitSet noReading = new BitSet();
  private @Nullable String firstOtherWord;
  private @Nullable String unit;
  private boolean converted;
  private long conflicts;

  void addGap(long time) {
    gaps.add(time, 0);
  }

  void setUnit(@Nullable String kept, boolean wasConverted) {
    unit = kept;
    converted = wasConverted;
  }

  /** Does nothing unless both its own unit and the target are known. */
  void convert(
      String signal, @Nullable String target, String file, ReadOptions options, Notes notes) {
    String own = unit;
    if (own == null || target == null || Units.same(own, target)) {
      return;
    }
    try {
      SignalUnits.check(signal, own, target, options);
    } catch (BadInputException e) {
      throw e.at(file);
    }
    numbers.change(value -> Units.convert(value, own, target));
    notes.add(
        new Notes.Note(SignalUnits.noteOf(signal, own, target), numbers.size(), List.of(file)));
    setUnit(target, true);
  }

  void add(long time, double value) {
    numbers.add(time, value);
  }

  void add(long time, String word, Supplier<String> place) {
    int code =
        codes.computeIfAbsent(
            word,
            any -> {
              noReading.set(dictionary.size(), Cells.isNoReading(word));
              dictionary.add(word);
              return dictionary.size() - 1;
            });
    words.add(time, code);
    asMissing.count(noReading.get(code) ? NO_READING : "words left out among numbers", place);
    if (firstOtherWord == null && !noReading.get(code)) {
      firstOtherWord = place.get();
    }
  }

  /** Decides whether it is numbers or text, sorts it, and drops exact copies. */
  void finish(String signal, ReadOptions options, Notes notes) {
    boolean mixed = Cells.isAmong(signal, options.mixed());
    if (numbers.size() > 0 && firstOtherWord != null && !mixed && !options.skipBad()) {
      throw new BadInputException(
          "%s is not a number, as others in the column are; if it means that there is no reading, give %s"
              .formatted(firstOtherWord, options.how("missing", "WORD")));
    }
    boolean dead = !mixed && dictionary.stream().noneMatch(Cells::mayBeStatus);
    if (dead || (numbers.size() > 0 && (firstOtherWord == null || !mixed))) {
      notes.addAll(asMissing);
      IntStream.range(0, words.size()).forEach(i -> addGap(words.time(i)));
      words.clear();
    } else if (options.signals().holds(signal)) {
      endHeldWordsWhereUnavailable();
    }
    gaps.keep(Long.MIN_VALUE, options.selection().endMillis());
    gaps.sort((time, same) -> {});
    for (Track track : List.of(numbers, words)) {
      track.keep(
          options.signals().looksBack(signal) ? Long.MIN_VALUE : options.selection().firstMillis(),
          options.selection().endMillis());
      track.sort(
          (time, same) -> {
            conflicts += same ? 0 : 1;
            notes.count(
                same ? "repeated values left out" : conflictNote(time, options),
                () -> BadInputException.quote(signal) + " at " + Instant.ofEpochMilli(time));
          });
    }
  }

  private void endHeldWordsWhereUnavailable() {
    Track all = new Track();
    IntStream.range(0, words.size()).forEach(i -> all.add(words.time(i), words.value(i)));
    words.clear();
    for (int i = 0; i < all.size(); i++) {
      (Cells.isUnavailable(word(all.value(i))) ? gaps : words).add(all.time(i), all.value(i));
    }
  }

  private static String conflictNote(long time, ReadOptions options) {
    String what = "values for a time that has another, of which the median is taken; ";
    LocalDateTime local = LocalDateTime.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.UTC);
    if (options.zone() == null
        && local.getDayOfWeek() == DayOfWeek.SUNDAY
        && local.getHour() < 4
        && Set.of(4, 10, 11).contains(local.getMonthValue())) {
      return what
          + "if this is the hour that repeats when the clocks change, give "
          + options.how("zone", "AREA/CITY");
    }
    return what
        + "if they are of different signals, give "
        + options.how("tagColumn", "NAME")
        + ", and if of different machines, "
        + options.how("machineColumn", "NAME");
  }

  /** How many of its values are for a time that has another. */
  long conflicts() {
    return conflicts;
  }

  /** Its different words or whole numbers; none if it has other numbers, or more than the most. */
  List<String> labels(int most) {
    if (numbers.size() == 0) {
      return words.size() == 0 || dictionary.size() > most ? List.of() : List.copyOf(dictionary);
    }
    double[] values =
        IntStream.range(0, numbers.size())
            .mapToDouble(numbers::value)
            .distinct()
            .limit(most + 1L)
            .toArray();
    return values.length > most
            || Arrays.stream(values).anyMatch(value -> value != Math.rint(value))
        ? List.of()
        : Arrays.stream(values).mapToObj(value -> String.valueOf((long) value)).toList();
  }

  @Nullable String unit() {
    return unit;
  }

  boolean isConverted() {
    return converted;
  }

  Track gaps() {
    return gaps;
  }

  Track numbers() {
    return numbers;
  }

  Track words() {
    return words;
  }

  String word(double code) {
    return dictionary.get((int) code);
  }

  /** Takes over another's readings, before either is finished. */
  Column joined(Column other) {
    setUnit(unit == null ? other.unit : unit, converted || other.converted);
    IntStream.range(0, other.gaps.size()).forEach(i -> addGap(other.gaps.time(i)));
    IntStream.range(0, other.numbers.size())
        .forEach(i -> add(other.numbers.time(i), other.numbers.value(i)));
    for (int i = 0; i < other.words.size(); i++) {
      String word = other.word(other.words.value(i));
      add(
          other.words.time(i),
          word,
          () ->
              Objects.requireNonNullElse(
                  Cells.isNoReading(word) ? null : other.firstOtherWord,
                  BadInputException.quote(word)));
    }
    return this;
  }
}
