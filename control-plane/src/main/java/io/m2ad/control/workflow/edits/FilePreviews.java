package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.workflow.uploads.UploadedFile;
import io.m2ad.control.workflow.uploads.UploadedTable;
import io.m2ad.control.workflow.uploads.Uploads;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.AssetDefinition;
import io.m2ad.protocol.AssetId;
import io.m2ad.training.inspection.Inspection;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a table as an import would, and stores nothing. */
@Singleton
public final class FilePreviews {
  private final Assets assets;
  private final SignalCatalog signalCatalog;
  private final Uploads uploads;
  private final SiteImports siteImports;

  FilePreviews(
      Assets assets, SignalCatalog signalCatalog, Uploads uploads, SiteImports siteImports) {
    this.assets = assets;
    this.signalCatalog = signalCatalog;
    this.uploads = uploads;
    this.siteImports = siteImports;
  }

  /** A null {@code interval} keeps an asset's own, and gives a new one that which fits the file. */
  public FilePreview ofAsset(AssetId id, UploadedFile file, @Nullable Interval interval)
      throws IOException {
    return new FilePreview(List.of(of(null, id, uploads.read(id, file), interval, true)));
  }

  /** {@code interval} is that of the assets that are new. */
  public FilePreview ofMachines(
      String site,
      UploadedFile file,
      @Nullable Interval interval,
      Map<String, String> matches,
      @Nullable String plotted)
      throws IOException {
    List<SiteImports.Part> parts = siteImports.partsOf(site, file, matches);
    return new FilePreview(
        parts.stream()
            .map(
                part ->
                    of(
                        part.machine(),
                        part.asset(),
                        part.table(),
                        assets.find(part.asset()).isPresent() ? null : interval,
                        part.machine()
                            .equals(Objects.requireNonNullElse(plotted, parts.get(0).machine()))))
            .toList());
  }

  private FilePreview.Machine of(
      @Nullable String machine,
      AssetId id,
      UploadedTable table,
      @Nullable Interval interval,
      boolean plotted) {
    Asset asset = assets.find(id).orElse(null);
    AssetDefinition definition = asset == null ? AssetDefinition.DEFAULT : asset.definition();
    Series series =
        asset == null || (interval != null && !interval.equals(asset.interval()))
            ? table.series(interval != null ? interval : table.fittingInterval())
            : new Series(asset.interval(), table.rows(asset, signalCatalog.of(asset)).toList());
    return new FilePreview.Machine(
        machine,
        id.asset(),
        asset != null,
        asset != null && asset.intendedVersion() != null,
        definition.covariates(),
        definition.ignore(),
        asset == null ? table.notes() : table.notes(asset),
        Inspection.of(series, definition, List.of()),
        plotted ? Sketch.of(series) : null);
  }
}
