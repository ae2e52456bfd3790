package io.m2ad.core.table;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import java.util.List;

/** A column of a table whose shape is known, so that nothing is guessed. Any cell may be null. */
public record TypedColumn(String name, Type type) {
  /**
   * Its cells are a String, Long, Double, Boolean or Instant. Times are kept to the millisecond.
   */
  public enum Type {
    TEXT,
    WHOLE,
    NUMBER,
    FLAG,
    TIME
  }

  static void checkHeader(List<TypedColumn> columns, List<String> found) {
    List<String> expected = columns.stream().map(TypedColumn::name).toList();
    for (int i = 0; i < Math.max(expected.size(), found.size()); i++) {
      if (i >= expected.size() || i >= found.size() || !expected.get(i).equals(found.get(i))) {
        throw new BadInputException(
            "column %d is %s; the columns must be %s"
                .formatted(
                    i + 1,
                    i < found.size() ? quote(found.get(i)) : "missing",
                    String.join(", ", expected)));
      }
    }
  }
}
