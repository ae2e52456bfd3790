package io.m2ad.control.workflow.edits;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.FileReading;
import io.m2ad.control.asset.ReviewQueue;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.history.History;
import io.m2ad.control.history.RowWriter;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.push.Relay;
import io.m2ad.control.workflow.training.FirstTrainings;
import io.m2ad.control.workflow.uploads.ReadingMemory;
import io.m2ad.control.workflow.uploads.UploadedFile;
import io.m2ad.control.workflow.uploads.UploadedTable;
import io.m2ad.control.workflow.uploads.Uploads;
import io.m2ad.core.series.Interval;
import io.m2ad.core.table.Notes;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.RowsMessage;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Imports a table as medians per interval. A file with a fault stores nothing. */
@Singleton
public final class HistoryImports {
  /** The source under which live rows from a file reach the job. */
  private static final String SOURCE = "upload";

  private static final int RELAYED_AT_ONCE = 1000;

  private final Database db;
  private final Assets assets;
  private final Definitions definitions;
  private final SignalCatalog signalCatalog;
  private final ReviewQueue reviewQueue;
  private final History history;
  private final Uploads uploads;
  private final ReadingMemory memory;
  private final Settings settings;
  private final Clock clock;
  private final Relay relay;
  private final FirstTrainings firstTrainings;

  /** What a file's rows are for. */
  public enum Use {
    HISTORY,
    /** As history, and the asset's first training then waits until somebody asks for it. */
    DRAFT,

    /** They are also scored, and raise alerts. */
    LIVE
  }

  HistoryImports(
      Database db,
      Assets assets,
      Definitions definitions,
      SignalCatalog signalCatalog,
      ReviewQueue reviewQueue,
      History history,
      Uploads uploads,
      ReadingMemory memory,
      Settings settings,
      Clock clock,
      Relay relay,
      FirstTrainings firstTrainings) {
    this.relay = relay;
    this.db = db;
    this.assets = assets;
    this.definitions = definitions;
    this.signalCatalog = signalCatalog;
    this.reviewQueue = reviewQueue;
    this.history = history;
    this.uploads = uploads;
    this.memory = memory;
    this.settings = settings;
    this.clock = clock;
    this.firstTrainings = firstTrainings;
  }

  public HistoryImport importTable(AssetId id, UploadedFile file, Use use) throws IOException {
    // An unknown asset is refused before its file is read.
    UploadedTable table = uploads.read(assets.get(id).id(), file);
    return assets.change(id, asset -> store(asset, table, use));
  }

  /**
   * Makes the asset if it is not there.
   *
   * @param interval null keeps the asset's, and gives a new one that which fits the file
   */
  public HistoryImport makeAndImport(
      AssetId id, UploadedFile file, @Nullable Interval interval, Use use) throws IOException {
    UploadedTable table = uploads.read(id, file);
    return db.write(
        () -> {
          definitions.ensure(id, interval, table.fittingInterval());
          return assets.change(id, asset -> store(asset, table, use));
        });
  }

  /** The asset must be locked. */
  HistoryImport store(Asset asset, UploadedTable table, Use use) {
    List<Notes.Note> notes = new ArrayList<>(table.notes(asset));
    notes.addAll(checkMeaning(asset, table));
    notes.addAll(memory.remember(asset, table));
    SignalNames names = signalCatalog.of(asset);
    RowWriter writer = history.writer(use != Use.LIVE);
    Tally tally = new Tally();
    List<RowsMessage.Values> live = new ArrayList<>();
    Instant scored = Objects.requireNonNullElse(asset.lastScored(), Instant.MIN);
    table
        .rows(asset, names)
        .forEachOrdered(
            row ->
                writer.add(
                    asset,
                    row,
                    names,
                    outcome -> {
                      tally.count(outcome);
                      // Also one that was stored before: the job may never have had it, and scores
                      // none twice.
                      if (use == Use.LIVE
                          && !(outcome instanceof RowWriter.Outcome.Conflict)
                          && row.time().isAfter(scored)) {
                        live.add(new RowsMessage.Values(row.time(), row.numbers(), row.texts()));
                      }
                      if (live.size() == RELAYED_AT_ONCE) {
                        relay(asset, live);
                      }
                    }));
    writer.finish();
    relay(asset, live);
    if (use == Use.DRAFT) {
      firstTrainings.awaitRequest(asset);
    }
    // More files may follow before a first training.
    Duration delay =
        asset.intendedVersion() == null ? settings.training().delayAfterImport() : Duration.ZERO;
    reviewQueue.reviewAt(asset.key(), clock.instant().plus(delay), null);
    return new HistoryImport(
        table.times(),
        tally.rows,
        tally.stored,
        tally.rows - tally.stored - tally.refused,
        tally.refused,
        tally.firstRefusal,
        notes);
  }

  private void relay(Asset asset, List<RowsMessage.Values> rows) {
    List<String> declared = asset.definition().sources();
    // A row waits for each declared source, so with only one, the file speaks for that.
    relay.toJob(
        asset,
        RowsMessage.of(
            declared.size() == 1 ? declared.get(0) : SOURCE, asset.interval().length(), rows));
    rows.clear();
  }

  private List<Notes.Note> checkMeaning(Asset asset, UploadedTable table) {
    Map<String, FileReading.Change> changes = memory.changes(asset, table);
    if (changes.isEmpty()) {
      return List.of();
    }
    String words = ReadingMemory.inWords(changes);
    if (asset.intendedVersion() == null
        && changes.values().stream().allMatch(FileReading.Change::comparable)) {
      return List.of(
          new Notes.Note(
              "from this file on, %s; the stored rows stay as they were read, until you replace them"
                  .formatted(words),
              0,
              List.of()));
    }
    throw ApiException.conflict(
        "meaning-changes",
        "in this file %s, so it does not fit %s's stored rows%s. Replace those with a file that is read in the new way (POST /history/replace), or change how its files are read (PUT /reading). The console has both under \"Correct history\""
            .formatted(
                words,
                asset.id().asset(),
                asset.intendedVersion() == null ? "" : " and its model"));
  }

  private static final class Tally {
    int rows;
    int stored;
    int refused;
    @Nullable String firstRefusal;

    void count(RowWriter.Outcome outcome) {
      rows++;
      if (outcome instanceof RowWriter.Outcome.Conflict conflict) {
        firstRefusal = refused++ == 0 ? conflict.reason() : firstRefusal;
      } else if (outcome instanceof RowWriter.Outcome.Added) {
        stored++;
      }
    }
  }
}
