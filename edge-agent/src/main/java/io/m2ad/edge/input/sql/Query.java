package io.m2ad.edge.input.sql;

import static io.m2ad.core.BadInputException.quote;

import io.m2ad.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A user's query, with JDBC's marks in place of {@code :from} and {@code :to}.
 *
 * @param isEnd for each mark, whether it stands for the span's end
 */
record Query(String sql, List<Boolean> isEnd) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<remark>--[^\\n]*|/\\*.*?\\*/)"
              + "|'[^']*'|\"[^\"]*\"|`[^`]*`|\\$\\$.*?\\$\\$|::+\\w*|\\?\\?"
              + "|(?<open>['\"`]|/\\*)|:(?<name>[A-Za-z_]\\w*)|\\w+|\\S",
          Pattern.DOTALL);
  private static final Pattern POSITION = Pattern.compile("\\s*Position: (\\d{1,9})");

  static Query parse(String text) {
    StringBuilder sql = new StringBuilder();
    List<Boolean> isEnd = new ArrayList<>();
    boolean begun = false;
    boolean ended = false;
    Matcher token = TOKEN.matcher(text);
    while (token.find()) {
      String word = token.group();
      String name = token.group("name");
      if (token.group("remark") != null || (!begun && word.equals("("))) {
        continue;
      }
      String fault = null;
      if (ended) {
        fault = "a second statement starts here; give one query";
      } else if (!begun && !word.matches("(?i)select|with")) {
        fault = "it starts with %s; the agent only reads, so give a SELECT".formatted(quote(word));
      } else if (token.group("open") != null) {
        fault = "the %s here is never closed".formatted(word);
      } else if (word.equals("?") || (name != null && !name.matches("(?i)from|to"))) {
        fault = quote(word) + " is not one of the parameters :from and :to";
      }
      if (fault != null) {
        throw new BadInputException(placeIn(text, token.start()) + ": " + fault);
      }
      begun = true;
      ended = word.equals(";");
      if (name != null) {
        isEnd.add(name.equalsIgnoreCase("to"));
        // As long as before once it has become $1, so that PostgreSQL's positions stay true.
        token.appendReplacement(sql, "?" + " ".repeat(word.length() - 2));
      } else if (ended) {
        token.appendReplacement(sql, " ");
      }
    }
    if (!isEnd.contains(true) || !isEnd.contains(false)) {
      throw new BadInputException(
          "it needs both :from and :to, without quotes, as in WHERE time >= :from AND time < :to");
    }
    return new Query(token.appendTail(sql).toString(), List.copyOf(isEnd));
  }

  /** A database's complaint, with the place in the query if it names one. */
  String explain(String complaint) {
    Matcher position = POSITION.matcher(complaint);
    if (!position.find()) {
      return "query: " + complaint;
    }
    String sent = sql.replace("? ", "?  ");
    int offset = Math.max(0, Math.min(sent.length(), Integer.parseInt(position.group(1)) - 1));
    return "query, %s: %s".formatted(placeIn(sent, offset), position.replaceFirst(""));
  }

  private static String placeIn(String text, int offset) {
    String before = text.substring(0, offset);
    return "line %d, column %d"
        .formatted(
            before.chars().filter(c -> c == '\n').count() + 1, offset - before.lastIndexOf('\n'));
  }
}
