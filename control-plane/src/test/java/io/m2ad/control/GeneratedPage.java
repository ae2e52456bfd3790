package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A page of the manual's reference that is made from the code. {@code -Drecord} writes it. */
final class GeneratedPage {
  static final String COMMAND =
      "mvn test -Dquick -pl cli -am -Dtest='*PageTest' -Dsurefire.failIfNoSpecifiedTests=false"
          + " -Drecord";

  private GeneratedPage() {}

  static void check(String name, String fromCode) throws IOException {
    Path page = Path.of("../docs/reference", name);
    if (Boolean.getBoolean("record")) {
      Files.writeString(page, fromCode);
    }
    assertThat(page)
        .as("%s must match the code. To rewrite it, run: %s", name, COMMAND)
        .usingCharset("UTF-8")
        .hasContent(fromCode);
  }

  /** The head of a table. */
  static String columns(String... names) {
    return row(names) + "| --- ".repeat(names.length) + "|\n";
  }

  static String row(String... cells) {
    return Stream.of(cells)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  static String code(String text) {
    return "`" + text + "`";
  }
}
