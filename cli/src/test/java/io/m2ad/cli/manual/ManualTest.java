package io.m2ad.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shows on a made-up checkout that the checks find what is broken, and nothing else. */
class ManualTest {
  /** Apart from the pages' names, or this file would itself name pages that are not there. */
  private static final String DOCS = "docs/";

  @TempDir Path root;

  @BeforeEach
  void writeASoundManual() throws IOException {
    write("README.md", "");
    write(DOCS + "README.md", "[Pumps](guide/pumps.md#pumps)");
    write(
        DOCS + "guide/pumps.md",
        """
        # Pumps
        ## An asset's `off` rule: why, and when?
        ## Limits
        ## Limits
        ## Größe & weight
        <a id="by-hand"></a>
        """);
  }

  @Test
  void anchorsAreThoseOfGitHub() throws IOException {
    write(
        DOCS + "guide/fans.md",
        """
        [a](pumps.md#an-assets-off-rule-why-and-when) [b](pumps.md#limits-1) [c](pumps.md#by-hand)
        [d](pumps.md#gr%C3%B6%C3%9Fe--weight) [e](pumps.md#limits-2) [f](#limits)
        """);
    assertThat(new Manual(root).brokenLinks())
        .containsExactly(
            DOCS + "guide/fans.md: pumps.md#limits-2 (no such heading)",
            DOCS + "guide/fans.md: #limits (no such heading)");
  }

  @Test
  void everyKindOfLinkIsFollowedButNotCodeOrTheWeb() throws IOException {
    write(
        "README.md",
        """
        ![a](a.png) [b][b] <img src="c.png"> [folder](docs) [from the root](/README.md)
        `[code](code.md)` [web](https://example.com/web.md) [outside](..)

        | table |
        | --- |
        | [d](100%.md) |

        [b]: b.md
        """);
    assertThat(new Manual(root).brokenLinks())
        .containsExactly(
            "README.md: a.png (no such file)",
            "README.md: b.md (no such file)",
            "README.md: c.png (no such file)",
            "README.md: .. (no such file)",
            "README.md: 100%.md (no such file)");
  }

  @Test
  void sourceIsSearchedButNotWhatIsBuiltOrReleased() throws IOException {
    String gone = DOCS + "gone.md";
    write("core/pom.xml", DOCS + "guide/pumps.md#limits https://example.com/" + gone);
    write("core/src/Pump.java", "// See " + gone + ".");
    write("deploy/m2ad.env", "# " + DOCS + "guide/pumps.md#fans");
    write("core/target/Pump.class", gone);
    write("core/src/main/resources/db/V1.sql", gone);
    write("fixtures/agent.yaml", gone);
    assertThat(new Manual(root).brokenMentions())
        .containsExactly(
            "core/src/Pump.java: " + gone + " (no such file)",
            "deploy/m2ad.env: " + DOCS + "guide/pumps.md#fans (no such heading)");
  }

  @Test
  void aPageThatTheIndexLacksIsFound() throws IOException {
    write(DOCS + "guide/fans.md", "# Fans");
    assertThat(new Manual(root).unlistedPages()).containsExactly(DOCS + "guide/fans.md");
  }

  private void write(String name, String text) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
