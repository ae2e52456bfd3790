package io.m2ad.core.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One signal's values in order of time, each with the index of its row. A missing value takes no
 * room, as a faulty device can make up thousands of names. Its arrays are given out without a copy,
 * and must not be changed.
 */
public final class SignalColumn {
  static final SignalColumn EMPTY = new Builder().build();

  private final int[] numberRows;
  private final double[] numbers;
  private final int[] wordRows;
  private final List<String> words;
  private volatile double @Nullable [] sorted;

  private SignalColumn(Builder builder) {
    // A builder never writes to full arrays again.
    boolean full = builder.count == builder.numbers.length;
    this.numberRows = full ? builder.numberRows : Arrays.copyOf(builder.numberRows, builder.count);
    this.numbers = full ? builder.numbers : Arrays.copyOf(builder.numbers, builder.count);
    this.wordRows = Arrays.copyOf(builder.wordRows, builder.words.size());
    this.words = List.copyOf(builder.words);
  }

  public double[] numbers() {
    return numbers;
  }

  /** The row of the number at this index. */
  public int rowOf(int index) {
    return numberRows[index];
  }

  /** The number of a row that has one. */
  public double numberIn(int row) {
    return numbers[Arrays.binarySearch(numberRows, row)];
  }

  /** Its numbers from the least to the greatest. They are sorted once, for all who ask. */
  public double[] sortedNumbers() {
    double[] known = sorted;
    if (known == null) {
      known = Sorting.copyOf(numbers);
      sorted = known;
    }
    return known;
  }

  public List<String> words() {
    return words;
  }

  public int rowOfWord(int index) {
    return wordRows[index];
  }

  public boolean isEmpty() {
    return numbers.length == 0 && words.isEmpty();
  }

  /** The rows that have a number or a word, in order. */
  public int[] rows() {
    return wordRows.length == 0
        ? numberRows
        : IntStream.concat(Arrays.stream(numberRows), Arrays.stream(wordRows))
            .sorted()
            .distinct()
            .toArray();
  }

  /** A new array of its numbers by row, with NaN where a row has none. */
  public double[] byRow(int rows) {
    double[] values = new double[rows];
    Arrays.fill(values, Double.NaN);
    for (int i = 0; i < numbers.length; i++) {
      values[numberRows[i]] = numbers[i];
    }
    return values;
  }

  /** Takes the numbers in order of their rows, and likewise the words. */
  public static final class Builder {
    private int[] numberRows;
    private double[] numbers;
    private int count;
    private int[] wordRows = new int[0];
    private final List<String> words = new ArrayList<>();

    public Builder() {
      this(0);
    }

    public Builder(int expectedNumbers) {
      numberRows = new int[expectedNumbers];
      numbers = new double[expectedNumbers];
    }

    /** NaN is taken for a missing number. */
    public void add(int row, double number) {
      if (Double.isNaN(number)) {
        return;
      }
      if (count == numbers.length) {
        numberRows = Arrays.copyOf(numberRows, 2 * count + 2);
        numbers = Arrays.copyOf(numbers, numberRows.length);
      }
      numberRows[count] = row;
      numbers[count++] = number;
    }

    public void add(int row, String word) {
      if (words.size() == wordRows.length) {
        wordRows = Arrays.copyOf(wordRows, 2 * wordRows.length + 2);
      }
      wordRows[words.size()] = row;
      words.add(word);
    }

    public SignalColumn build() {
      return new SignalColumn(this);
    }
  }

  /**
   * The column in other rows.
   *
   * @param newRows each row's new index; negative for one that goes
   * @param keptNumbers by the present rows, whether the number stays
   */
  public SignalColumn moved(int[] newRows, IntPredicate keptNumbers) {
    Builder moved = new Builder(numbers.length);
    for (int i = 0; i < numbers.length; i++) {
      if (newRows[numberRows[i]] >= 0 && keptNumbers.test(numberRows[i])) {
        moved.add(newRows[numberRows[i]], numbers[i]);
      }
    }
    for (int i = 0; i < wordRows.length; i++) {
      if (newRows[wordRows[i]] >= 0) {
        moved.add(newRows[wordRows[i]], words.get(i));
      }
    }
    return moved.build();
  }
}
