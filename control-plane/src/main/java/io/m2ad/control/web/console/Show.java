package io.m2ad.control.web.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.alert.Appraisal;
import io.m2ad.control.asset.Maintenance;
import io.m2ad.control.model.Watched;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.workflow.notifications.ModeWords;
import io.m2ad.control.workflow.overview.AssetView;
import io.m2ad.control.workflow.overview.ShiftView;
import io.m2ad.core.io.Words;
import io.m2ad.lifecycle.diagnosis.Labels;
import io.m2ad.lifecycle.journal.Journal;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.LevelChange;
import io.quarkus.qute.TemplateExtension;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How templates word values. */
@TemplateExtension
public final class Show {
  private static final Pattern ROUTE = Pattern.compile(" \\((GET|PUT|POST|DELETE) /[^)]*\\)");

  /** Such as pump-7, which keeps its letter case. */
  private static final Pattern NAME = Pattern.compile("\\S*[\\d/_]");

  private Show() {}

  static String shown(Double number) {
    return Words.number(number);
  }

  static String beside(Double number, Double other) {
    return Words.number(number, other);
  }

  static String percent(Double share) {
    return Words.percent(share);
  }

  static String tenths(Double number) {
    return String.format(Locale.ROOT, "%.1f", number);
  }

  static String times(Double ratio) {
    return String.format(Locale.ROOT, ratio < 10 ? "%.1f ×" : "%.0f ×", ratio);
  }

  /** A stable word as people read it. */
  static String spaced(String word) {
    return word.replace('-', ' ');
  }

  static String sentence(String words) {
    String plain = ROUTE.matcher(words).replaceAll("");
    if (plain.isEmpty()) {
      return plain;
    }
    return (NAME.matcher(plain).lookingAt()
            ? plain
            : plain.substring(0, 1).toUpperCase(Locale.ROOT) + plain.substring(1))
        + (plain.endsWith(".") ? "" : ".");
  }

  static String inQuery(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  static String listed(List<String> words) {
    return Words.list(words);
  }

  static String clauses(List<String> reasons) {
    return String.join("; ", reasons);
  }

  static List<String> names(Appraisal appraisal) {
    return appraisal.labels().stream().map(Appraisal.Label::name).toList();
  }

  static String asMode(String mode, @Nullable String name) {
    return ModeWords.of(mode, name);
  }

  /** Such as "0.4 mm/s above expected". */
  static String distance(Watched entry, Labels labels) {
    return "%s %s expected"
        .formatted(
            labels.value(entry.signal(), Math.abs(entry.size())),
            entry.size() < 0 ? "below" : "above");
  }

  static String history(Watched entry) {
    return switch (entry.course()) {
      case "drift" -> "Drift: it has changed slowly, within its limits.";
      case "settling" -> "It changed at once, and has not yet held still.";
      case "step" -> "A step: it changed at once, and has held still.";
      case "wear" -> "Wear: it has grown, or has crept past its limits.";
      default -> sentence(spaced(entry.course()));
    };
  }

  static boolean anyForgiven(AssetView asset) {
    return asset.watchList().stream().anyMatch(Watched::forgiven);
  }

  /** Those of a model that keeps no watch list. */
  static List<LevelChange> unlistedLevelChanges(AssetView asset) {
    return asset.mode() != null
        ? List.of()
        : asset.levelChanges().stream()
            .filter(
                change ->
                    asset.watchList().stream()
                        .noneMatch(entry -> entry.signal().equals(change.signal())))
            .toList();
  }

  static String page(Alert alert) {
    return Addresses.pathOf(alert);
  }

  static String page(AssetId asset) {
    return Addresses.pathOf(asset);
  }

  static String distance(ShiftView.Sensor sensor, Labels labels) {
    return "%s %s expected"
        .formatted(
            labels.distance(sensor.signal(), sensor.offset()),
            sensor.offset() < 0 ? "below" : "above");
  }

  static boolean isOpen(Maintenance.Window window) {
    return window.to().equals(Journal.OPEN);
  }
}
