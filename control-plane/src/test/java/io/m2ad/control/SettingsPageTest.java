package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.control.platform.config.MetricsSettings;
import io.m2ad.control.platform.config.Settings;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SettingsPageTest {
  private static final List<Class<?>> MAPPINGS = List.of(Settings.class, MetricsSettings.class);

  @Test
  void theManualListsTheSettingsThatTheCodeHas() throws IOException {
    Properties application = new Properties();
    try (Reader file =
        Files.newBufferedReader(Path.of("src/main/resources/application.properties"))) {
      application.load(file);
    }
    List<DescribedSetting> settings = new ArrayList<>();
    for (Class<?> mapping : MAPPINGS) {
      settings.addAll(DescribedSetting.allIn(mapping, application));
    }
    assertThat(settings)
        .as("each setting and its interface need a sentence of Javadoc, for the manual")
        .allMatch(setting -> setting.meaning().endsWith(".") && setting.section().endsWith("."));
    GeneratedPage.check("settings.md", SettingsPage.of(settings, application));
  }

  @Test
  void noConfigMappingIsLeftOut() throws IOException {
    List<String> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(file -> file.toString().endsWith(".java")).toList()) {
        if (Files.readString(file).contains("@ConfigMapping")) {
          found.add(file.getFileName().toString());
        }
      }
    }
    assertThat(MAPPINGS)
        .extracting(mapping -> mapping.getSimpleName() + ".java")
        .containsExactlyInAnyOrderElementsOf(found);
  }
}
