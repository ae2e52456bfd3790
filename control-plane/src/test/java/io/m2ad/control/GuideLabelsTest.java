package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A guide sets the console's labels in bold, and must not outlive them. */
class GuideLabelsTest {
  private static final Pattern BOLD = Pattern.compile("\\*\\*([^*]+)\\*\\*");

  private static String textOf(String... folders) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String folder : folders) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          text.append(Files.readString(file));
        }
      }
    }
    return text.toString();
  }

  @Test
  void theConsoleHasEachLabelThatAGuideNames() throws IOException {
    String console =
        textOf("src/main/resources/templates", "src/main/resources/META-INF/resources/static");
    List<String> labels =
        BOLD.matcher(textOf("../docs/guides"))
            .results()
            .map(bold -> bold.group(1))
            .distinct()
            .toList();
    assertThat(labels).hasSizeGreaterThan(50);
    assertThat(labels).filteredOn(label -> !console.contains(label)).isEmpty();
  }
}
