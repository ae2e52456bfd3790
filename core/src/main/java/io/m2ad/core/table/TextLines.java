package io.m2ad.core.table;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.UserText;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text in UTF-8, or in UTF-16 with a byte-order mark. A quoted cell may span lines.
 */
final class TextLines {
  private static final int MOST_LINES_IN_A_CELL = 20;

  private final String name;
  private final BufferedReader reader;
  private long read;
  private long number;

  TextLines(String name, InputStream bytes) throws IOException {
    BufferedInputStream in = new BufferedInputStream(bytes);
    in.mark(2);
    Charset charset = UserText.charsetOf(in.readNBytes(2));
    in.reset();
    this.name = name;
    this.reader = new BufferedReader(new InputStreamReader(in, charset));
  }

  /** The line on which the last text began, counted from 1. */
  long number() {
    return number;
  }

  /** The first line that is not blank. */
  String header() throws IOException {
    for (String text = next(); text != null; text = next()) {
      if (!text.isBlank()) {
        return text;
      }
    }
    throw new BadInputException(name + ": the file is empty");
  }

  @Nullable String next() throws IOException {
    String first = physicalLine();
    number = read;
    if (first == null || !endsInsideQuotes(first)) {
      return first;
    }
    StringBuilder text = new StringBuilder(first);
    String more;
    while (read - number < MOST_LINES_IN_A_CELL && (more = physicalLine()) != null) {
      if (!endsInsideQuotes(text.append(' ').append(more))) {
        return text.toString();
      }
    }
    throw new BadInputException(
        "%s, line %d: a quote is opened and not closed".formatted(name, number));
  }

  private @Nullable String physicalLine() throws IOException {
    String line = reader.readLine();
    read++;
    if (line != null && UserText.isGarbled(line)) {
      throw new BadInputException(
          "%s, line %d: this is not UTF-8 text; save the file as CSV in UTF-8"
              .formatted(name, read));
    }
    return line;
  }

  /** A quote inside a plain cell, as in {@code 6" pipe}, opens nothing. */
  private static boolean endsInsideQuotes(CharSequence text) {
    boolean inside = false;
    boolean mayOpen = true;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' && (inside || mayOpen)) {
        inside = !inside;
        mayOpen = true;
      } else if (!inside && c != ' ') {
        mayOpen = c == ',' || c == ';' || c == '\t';
      }
    }
    return inside;
  }
}
