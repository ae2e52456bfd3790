package io.m2ad.core.table;

import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;

/** The times of a table's rows in milliseconds, oldest first. */
final class RowTimes implements PrimitiveIterator.OfLong {
  private final Track lines;
  private final RowGrid grid;
  private final boolean everyRow;
  private int line;
  private long following;

  /** With {@code everyRow}, there are also rows in which the file has no line. */
  RowTimes(Track lines, RowGrid grid, boolean everyRow) {
    this.lines = lines;
    this.grid = grid;
    this.everyRow = everyRow;
    this.following = grid.rowOf(lines.time(0));
  }

  @Override
  public boolean hasNext() {
    return line < lines.size();
  }

  @Override
  public long nextLong() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    long time = everyRow ? following : grid.rowOf(lines.time(line));
    following = time + grid.length();
    long end = endOf(time);
    while (line < lines.size() && lines.time(line) < end) {
      line++;
    }
    return time;
  }

  long startOf(long row) {
    return grid.startOf(row);
  }

  long endOf(long row) {
    return grid.startOf(row + grid.length());
  }
}
