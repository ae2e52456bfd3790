package io.m2ad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;

/** With {@code -Drecord}, this writes the page. */
class FlagsPageTest {
  private static final Path PAGE = Path.of("../docs/reference/flags.md");

  private final List<ArgSpec> flags =
      FlagsPage.commands().stream().flatMap(command -> command.args().stream()).toList();

  @Test
  void theManualListsTheFlagsThatTheCommandsHave() throws IOException {
    String fromCode = FlagsPage.text();
    if (Boolean.getBoolean("record")) {
      Files.writeString(PAGE, fromCode);
    }
    assertThat(PAGE)
        .as("flags.md must match the code. To rewrite it, run: %s", FlagsPage.COMMAND)
        .usingCharset("UTF-8")
        .hasContent(fromCode);
  }

  @Test
  void eachFlagHasAHelpText() {
    assertThat(flags).isNotEmpty().allMatch(flag -> flag.description().length > 0);
  }

  @Test
  void aHelpTextNamesTheValueThatItsFlagStartsWith() {
    assertThat(flags)
        .filteredOn(FlagsPageTest::startsWithAValue)
        .isNotEmpty()
        .allSatisfy(
            flag ->
                assertThat(FlagsPage.statedDefault(flag))
                    .as("%s", flag)
                    .isEqualTo(flag.defaultValueString()));
  }

  private static boolean startsWithAValue(ArgSpec flag) {
    return !flag.isMultiValue()
        && flag.arity().max() > 0
        && (flag.defaultValue() != null || flag.initialValue() != null);
  }
}
