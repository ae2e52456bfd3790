package io.m2ad.core.estimate;

import io.m2ad.core.detector.Covariate;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.series.Row;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.ComputedSignals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How a row becomes the terms of the regression: each signal's value, then running averages for
 * parts that warm up slowly, curves of the covariates, and one term for each word of a text.
 *
 * @param signals the sensors, and then the covariates that are numbers
 * @param sensors how many of those are sensors
 * @param tied for each sensor, the others that a formula ties it to, and that would so give it away
 */
record Inputs(
    List<SignalScale> signals,
    int sensors,
    List<Term> terms,
    List<Covariate.Categories> texts,
    List<int[]> tied) {

  /** The newest row's weight in a running average. */
  private static final double NEWEST = 0.3;

  /** After a gap, a running average is sound again when it has had this many rows. */
  static final int ROWS_IN_AVERAGE = 8;

  /** A value this many ranges beyond the history says nothing about the other sensors. */
  private static final double IMPLAUSIBLE = 3;

  private static final int MOST_CURVED = 6;
  private static final int MOST_AVERAGED_SENSORS = 64;

  /** The sensors' averages are terms only if the history has this many rows for each term. */
  private static final int ROWS_PER_TERM = 10;

  private static final int[] NO_GROUP = {};

  enum Kind {
    AVERAGE,
    SIZE,
    PRODUCT
  }

  /** A term that is made of one signal, or of two. */
  record Term(Kind kind, int signal, int other) {}

  static Inputs of(
      Series history, List<String> sensors, List<String> covariates, ComputedSignals computed) {
    List<SignalScale> signals = new ArrayList<>();
    sensors.forEach(name -> signals.add(SignalScale.of(name, history.column(name))));
    List<Covariate.Categories> texts = new ArrayList<>();
    List<Integer> curved = new ArrayList<>();
    for (String name : covariates) {
      double[] values = Sorted.of(history.column(name)).values();
      List<String> words =
          history.rows().stream()
              .map(row -> row.texts().get(name))
              .filter(Objects::nonNull)
              .toList();
      if (words.size() > values.length) {
        texts.add(
            new Covariate.Categories(
                name,
                words.stream().distinct().limit(Covariate.MOST_CATEGORIES).sorted().toList()));
      } else if (values.length > 0) {
        if (curved.size() < MOST_CURVED && Arrays.stream(values).distinct().count() > 2) {
          curved.add(signals.size());
        }
        signals.add(SignalScale.of(name, values));
      }
    }
    List<Term> terms = new ArrayList<>();
    for (int c = sensors.size(); c < signals.size(); c++) {
      if (curved.contains(c) || signals.size() - sensors.size() <= MOST_CURVED) {
        terms.add(new Term(Kind.AVERAGE, c, c));
      }
    }
    for (int c : curved) {
      terms.add(new Term(Kind.SIZE, c, c));
      curved.stream().filter(d -> d >= c).forEach(d -> terms.add(new Term(Kind.PRODUCT, c, d)));
    }
    if (sensors.size() <= MOST_AVERAGED_SENSORS
        && history.rows().size()
            >= ROWS_PER_TERM * (signals.size() + terms.size() + sensors.size())) {
      IntStream.range(0, sensors.size()).forEach(k -> terms.add(new Term(Kind.AVERAGE, k, k)));
    }
    return new Inputs(
        List.copyOf(signals),
        sensors.size(),
        List.copyOf(terms),
        List.copyOf(texts),
        tiesOf(sensors, covariates, computed));
  }

  private static List<int[]> tiesOf(
      List<String> sensors, List<String> covariates, ComputedSignals computed) {
    List<Set<String>> measured =
        sensors.stream().map(sensor -> computed.measuredBehind(List.of(sensor))).toList();
    measured.forEach(signals -> covariates.forEach(signals::remove));
    return IntStream.range(0, sensors.size())
        .mapToObj(
            k ->
                IntStream.range(0, sensors.size())
                    .filter(
                        other ->
                            other != k
                                && !Collections.disjoint(measured.get(k), measured.get(other)))
                    .toArray())
        .toList();
  }

  int width() {
    int width = signals.size() + terms.size();
    for (Covariate.Categories text : texts) {
      width += text.width();
    }
    return width;
  }

  /** The terms that are made of a signal, its own value first. */
  int[] termsOf(int signal) {
    BitSet marks = new BitSet();
    markTermsOf(signal, marks);
    return marks.stream().toArray();
  }

  /** The term that is a signal's running average; -1 if it has none. */
  int averageOf(int signal) {
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i).signal == signal && terms.get(i).kind == Kind.AVERAGE) {
        return signals.size() + i;
      }
    }
    return -1;
  }

  /** The terms before any row. */
  double[] blank() {
    double[] blank = new double[width()];
    Arrays.fill(blank, Double.NaN);
    return blank;
  }

  /**
   * Turns the previous row's terms into this row's, with NaN for those that it lacks.
   *
   * @param known the row's first signals, as far as they have been looked up already
   */
  void advance(Row row, double[] known, double[] values) {
    int at = 0;
    for (; at < signals.size(); at++) {
      SignalScale signal = signals.get(at);
      values[at] = signal.scale(at < known.length ? known[at] : row.number(signal.signal()));
    }
    for (int i = 0; i < terms.size(); i++, at++) {
      Term term = terms.get(i);
      SignalScale signal = signals.get(term.signal);
      double value = values[term.signal];
      values[at] =
          switch (term.kind) {
            case AVERAGE ->
                !isPlausible(term.signal, value)
                    ? Double.NaN
                    : Double.isNaN(values[at]) ? value : values[at] + NEWEST * (value - values[at]);
            case SIZE -> Math.abs(signal.within(value));
            case PRODUCT ->
                signal.within(value) * signals.get(term.other).within(values[term.other]);
          };
    }
    for (Covariate.Categories text : texts) {
      int slot = text.slot(row);
      Arrays.fill(values, at, at + text.width(), slot < 0 ? Double.NaN : 0);
      if (slot >= 0) {
        values[at + slot] = 1;
      }
      at += text.width();
    }
  }

  /** Marks the terms from which nothing may be estimated. */
  void markUnusable(double[] values, BitSet unusable) {
    for (int i = 0; i < values.length; i++) {
      if (i < signals.size() ? !isPlausible(i, values[i]) : Double.isNaN(values[i])) {
        unusable.set(i);
      }
    }
  }

  void markTermsOf(int signal, BitSet marks) {
    marks.set(signal);
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i).signal == signal || terms.get(i).other == signal) {
        marks.set(signals.size() + i);
      }
    }
  }

  void markAverageOf(int signal, BitSet marks) {
    int average = averageOf(signal);
    if (average >= 0) {
      marks.set(average);
    }
  }

  void markAverages(BitSet marks) {
    for (int i = 0; i < terms.size(); i++) {
      if (terms.get(i).kind == Kind.AVERAGE) {
        marks.set(signals.size() + i);
      }
    }
  }

  private boolean isPlausible(int signal, double value) {
    return Math.abs(signals.get(signal).beyond(value)) <= IMPLAUSIBLE;
  }

  void write(BinaryWriter out) {
    out.putList(signals, SignalScale::write)
        .putInt(sensors)
        .putList(
            terms,
            (term, o) -> o.putString(term.kind.name()).putInt(term.signal).putInt(term.other))
        .putList(texts, (text, o) -> o.putString(text.signal()).putStrings(text.labels()));
    writeGroups(tied, out);
  }

  static Inputs read(BinaryReader in) {
    return new Inputs(
        in.getList(SignalScale::read),
        in.getInt(),
        in.getList(i -> new Term(Kind.valueOf(i.getString()), i.getInt(), i.getInt())),
        in.getList(i -> new Covariate.Categories(i.getString(), i.getStrings())),
        readGroups(in));
  }

  static void writeGroups(List<int[]> groups, BinaryWriter out) {
    out.putList(
        groups,
        (group, o) -> o.putList(Arrays.stream(group).boxed().toList(), (k, p) -> p.putInt(k)));
  }

  static List<int[]> readGroups(BinaryReader in) {
    return in.getList(
        i -> {
          List<Integer> group = i.getList(BinaryReader::getInt);
          return group.isEmpty() ? NO_GROUP : group.stream().mapToInt(k -> k).toArray();
        });
  }
}
