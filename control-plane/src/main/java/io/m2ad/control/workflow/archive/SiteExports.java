package io.m2ad.control.workflow.archive;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.AssetTables;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.history.History;
import io.m2ad.control.history.Scores;
import io.m2ad.control.history.SeriesTable;
import io.m2ad.control.model.ModelTables;
import io.m2ad.control.model.Models;
import io.m2ad.control.platform.archive.ArchiveStatements;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.control.platform.archive.Lines;
import io.m2ad.control.platform.archive.Owner;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.TypedFormat;
import jakarta.inject.Singleton;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Exports a site as one archive. All but its rows and scores are as they were at one moment. */
@Singleton
public final class SiteExports {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Database db;
  private final Assets assets;
  private final History history;
  private final Scores scores;
  private final Models models;
  private final ModelTables modelTables;
  private final ArchiveLayout layout;
  private final ArchiveStatements statements;
  private final Scratch scratch;
  private final Clock clock;

  /**
   * {@code span} ends with what was stored at that moment, as later scores may be of a later model.
   */
  private record Exported(Asset asset, TimeRange span) {}

  SiteExports(
      Database db,
      Assets assets,
      History history,
      Scores scores,
      Models models,
      ModelTables modelTables,
      ArchiveLayout layout,
      ArchiveStatements statements,
      Scratch scratch,
      Clock clock) {
    this.db = db;
    this.assets = assets;
    this.history = history;
    this.scores = scores;
    this.models = models;
    this.modelTables = modelTables;
    this.layout = layout;
    this.statements = statements;
    this.scratch = scratch;
    this.clock = clock;
  }

  /** {@code span} limits the rows and scores. */
  public void write(String site, TypedFormat format, TimeRange span, OutputStream target)
      throws IOException {
    Instant now = clock.instant();
    OutputStream out = new BufferedOutputStream(target, BUFFER_BYTES);
    ArchiveWriter archive;
    List<Exported> all;
    try (Scratch.Held start = scratch.file()) {
      try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(start.path()))) {
        archive = new ArchiveWriter(format, file);
        all =
            db.read(
                () -> {
                  try {
                    return writeRecords(site, span, archive);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                });
      }
      Files.copy(start.path(), out);
    }
    archive.continueIn(out);
    for (Exported each : all) {
      for (SeriesTable table : layout.series()) {
        archive.table(
            ArchiveLayout.nameOf(table, each.asset.id().asset()),
            table.typed(),
            lines -> table.export(each.asset, each.span, lines));
      }
      checkUnchanged(each.asset);
    }
    archive.finish(site, now, span);
    out.flush();
  }

  private List<Exported> writeRecords(String site, TimeRange span, ArchiveWriter archive)
      throws IOException {
    for (ArchiveTable table : List.of(AssetTables.SITE, AssetTables.TYPES, AssetTables.ASSETS)) {
      archive.table(
          table.name(),
          table.typed(),
          lines -> statements.read(table, site, line -> lines.add(table.cellsOf(line))));
    }
    List<Asset> all =
        assets.ofSite(site).stream()
            .sorted(Comparator.comparing(asset -> asset.id().asset()))
            .toList();
    for (ArchiveTable table : layout.records()) {
      archive.table(
          table.name(),
          ArchiveLayout.withAsset(table),
          lines -> all.forEach(asset -> writeLines(table, asset, lines)));
    }
    for (Asset asset : all) {
      for (int version : modelTables.versions(asset)) {
        archive.file(
            ModelTables.pathOf(asset.id().asset(), version),
            models.file(asset, version).orElseThrow());
      }
    }
    return all.stream().map(asset -> new Exported(asset, storedPart(asset, span))).toList();
  }

  private void writeLines(ArchiveTable table, Asset asset, Lines lines) {
    Owner owner = new Owner(db, asset.key(), asset.id());
    statements.read(
        table,
        asset.key(),
        line -> {
          table.outward().accept(line, owner);
          lines.add(
              Stream.concat(Stream.of(asset.id().asset()), Arrays.stream(table.cellsOf(line)))
                  .toArray());
        });
  }

  private TimeRange storedPart(Asset asset, TimeRange span) {
    Instant end =
        Stream.concat(
                Stream.ofNullable(history.last(asset)),
                scores.lastOfEach(List.of(asset.key())).values().stream())
            .max(Comparator.naturalOrder())
            .map(last -> last.plusSeconds(1))
            .orElse(span.from());
    return new TimeRange(span.from(), end.isBefore(span.to()) ? end : span.to());
  }

  private void checkUnchanged(Asset asset) {
    if (assets
        .find(asset.key())
        .filter(
            now ->
                now.restarts() == asset.restarts() && now.formerNames().equals(asset.formerNames()))
        .isEmpty()) {
      throw ApiException.conflict(
          "changed",
          "%s was deleted or corrected during the export; export again".formatted(asset.id()));
    }
  }
}
