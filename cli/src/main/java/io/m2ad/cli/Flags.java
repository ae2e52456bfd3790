package io.m2ad.cli;

import io.m2ad.core.BadInputException;
import io.m2ad.core.table.ReadOptions;
import java.util.function.Supplier;

/** Checks flags by the code that checks the fields of the same names. */
final class Flags {
  private Flags() {}

  /** A field's fault starts with its name, which is turned into the flag's. */
  static <T> T checked(Supplier<T> fromFields) {
    try {
      return fromFields.get();
    } catch (BadInputException e) {
      String message = String.valueOf(e.getMessage());
      int end = Math.max(0, message.indexOf(':'));
      throw new BadInputException(
          ReadOptions.flagOf(message.substring(0, end)) + message.substring(end), e);
    }
  }
}
