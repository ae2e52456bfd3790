package io.m2ad.control.workflow.archive;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.platform.archive.Documents;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.TypedFormat;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an archive says of itself.
 *
 * @param tables their format
 * @param from with {@code to}, the span of its rows and scores; null for no bound
 * @param lines how many each table has, by its file
 */
record ArchiveManifest(
    String format,
    int version,
    String site,
    Instant exportedAt,
    String tables,
    @Nullable Instant from,
    @Nullable Instant to,
    Map<String, Long> lines) {
  static final String FILE = "manifest.json";
  private static final String FORMAT = "m2ad-site-archive";

  /** A change of any table's columns needs a new one, and a way to read the older. */
  private static final int VERSION = 1;

  static ArchiveManifest of(
      String site, Instant now, TypedFormat tables, TimeRange span, Map<String, Long> lines) {
    return new ArchiveManifest(
        FORMAT,
        VERSION,
        site,
        now.truncatedTo(ChronoUnit.SECONDS),
        Fields.spelling(tables),
        span.from().equals(Instant.MIN) ? null : span.from(),
        span.to().equals(Instant.MAX) ? null : span.to(),
        lines);
  }

  static ArchiveManifest parse(String text) {
    Fields fields = Documents.fields(text);
    if (!fields.text("format").orElse("").equals(FORMAT)) {
      throw fields.error("format", "it is not " + FORMAT + ", so this is no export of a site");
    }
    long version =
        fields.whole("version", 1, Integer.MAX_VALUE).orElseThrow(() -> fields.missing("version"));
    if (version > VERSION) {
      throw fields.error(
          "version",
          "the archive has version %d, and this release reads up to %d; upgrade this server"
              .formatted(version, VERSION));
    }
    var unused =
        fields.choice("tables", TypedFormat.class).orElseThrow(() -> fields.missing("tables"));
    return Documents.read(text, new TypeReference<ArchiveManifest>() {});
  }

  TypedFormat tableFormat() {
    return Columns.constant(tables, TypedFormat.class);
  }
}
