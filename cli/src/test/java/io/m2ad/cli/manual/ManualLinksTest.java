package io.m2ad.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Checks this checkout's manual. */
class ManualLinksTest {
  private static Manual manual;

  @BeforeAll
  static void read() throws IOException {
    manual = new Manual(Path.of(".."));
  }

  @Test
  void eachLinkAndImageLeadsSomewhere() throws IOException {
    assertNone("These links are broken", manual.brokenLinks());
  }

  @Test
  void eachPageThatTheSourceNamesExists() throws IOException {
    assertNone("These files name a page that is not there", manual.brokenMentions());
  }

  @Test
  void theIndexLinksToEachPage() throws IOException {
    assertNone("docs/README.md has no link to these pages", manual.unlistedPages());
  }

  private static void assertNone(String what, List<String> faults) {
    assertThat(faults).withFailMessage("%s:%n%s", what, String.join("\n", faults)).isEmpty();
  }
}
