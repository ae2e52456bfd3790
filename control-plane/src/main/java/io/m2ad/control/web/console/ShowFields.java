package io.m2ad.control.web.console;

import io.m2ad.control.web.http.Bodies;
import io.m2ad.core.Release;
import io.m2ad.core.io.Words;
import io.m2ad.core.series.Durations;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.AssetId;
import io.quarkus.qute.TemplateExtension;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The namespace m2ad, and how templates fill a form's fields. What is not set is empty. */
@TemplateExtension
public final class ShowFields {
  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS);

  private ShowFields() {}

  @TemplateExtension(namespace = "m2ad")
  static String version() {
    return Release.version();
  }

  @TemplateExtension(namespace = "m2ad")
  static String namePattern() {
    return AssetId.NAME.pattern();
  }

  @TemplateExtension(namespace = "m2ad")
  static int largestUploadMib() {
    return Bodies.LARGEST_UPLOAD >> 20;
  }

  /** A length of time, or its text in the API, such as "10 minutes". */
  @TemplateExtension(namespace = "m2ad")
  static String spelt(@Nullable Object length) {
    if (length == null) {
      return "";
    }
    long seconds = Durations.parse(length.toString()).toSeconds();
    ChronoUnit unit =
        UNITS.stream()
            .filter(each -> seconds % each.getDuration().toSeconds() == 0)
            .findFirst()
            .orElseThrow();
    return seconds == 0
        ? "never"
        : Words.counted(
            seconds / unit.getDuration().toSeconds(), Fields.spelling(unit).replaceFirst("s$", ""));
  }

  @TemplateExtension(namespace = "m2ad")
  static String typed(@Nullable Double number) {
    return number == null ? "" : Words.typed(number);
  }

  @TemplateExtension(namespace = "m2ad")
  static String word(@Nullable Object constant) {
    return Objects.toString(constant, "");
  }

  @TemplateExtension(namespace = "m2ad")
  static List<String> noNames() {
    return List.of();
  }

  static String commas(List<String> names) {
    return String.join(", ", names);
  }

  /** Empty unless there is just one. */
  static String only(List<String> names) {
    return names.size() == 1 ? names.get(0) : "";
  }

  /** For the attribute "pattern", so that it takes just this name. */
  static String asPattern(String name) {
    return name.replace(".", "\\.");
  }
}
