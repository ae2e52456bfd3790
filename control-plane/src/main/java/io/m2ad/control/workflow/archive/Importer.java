package io.m2ad.control.workflow.archive;

import io.m2ad.control.asset.Asset;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.store.Failures;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.core.BadInputException;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the imports of archives in the leading control plane, one at a time, and undoes those that
 * fail.
 */
@Singleton
@Startup
final class Importer {
  private static final Logger LOG = LoggerFactory.getLogger(Importer.class);

  private final Database db;
  private final ImportQueue queue;
  private final ArchiveUploads uploads;
  private final ArchiveStaging staging;
  private final ArchiveRelease release;
  private final Scratch scratch;
  private final Membership membership;
  private final Workers workers;

  /** The import has been cancelled, or this control plane stops. */
  private static final class Interrupted extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  Importer(
      Database db,
      ImportQueue queue,
      ArchiveUploads uploads,
      ArchiveStaging staging,
      ArchiveRelease release,
      Scratch scratch,
      Membership membership,
      Workers workers) {
    this.db = db;
    this.queue = queue;
    this.uploads = uploads;
    this.staging = staging;
    this.release = release;
    this.scratch = scratch;
    this.membership = membership;
    this.workers = workers;
    workers.add(new Duty(ImportQueue.WORKER, "archives of sites are not imported"), this::round);
  }

  private Duration round() {
    if (!membership.isLeader()) {
      return Workers.UNTIL_WOKEN;
    }
    queue.giveUpOrphans();
    Optional<Long> failed = queue.toUndo();
    if (failed.isPresent()) {
      if (!uploads.discardSome(failed.get()) && !staging.discardSome(failed.get())) {
        queue.undone(failed.get());
      }
      return Workers.AT_ONCE;
    }
    Optional<ImportQueue.Order> next = queue.claim();
    next.ifPresent(this::attempt);
    return next.isPresent() ? Workers.AT_ONCE : Workers.UNTIL_WOKEN;
  }

  private void attempt(ImportQueue.Order order) {
    try {
      run(order);
    } catch (Interrupted e) {
      LOG.info(
          "The import {} into {} was interrupted, and will be undone", order.id(), order.site());
    } catch (BadInputException | ApiException e) {
      queue.fail(order.id(), String.valueOf(e.getMessage()));
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      LOG.error("The import {} into {} has failed", order.id(), order.site(), e);
      queue.fail(
          order.id(),
          Failures.ofStorage(e)
              .orElse("the server could not finish it; the control plane's log has the cause"));
    }
  }

  private void run(ImportQueue.Order order) throws IOException {
    try (Scratch.Held file = scratch.file();
        Scratch.Held table = scratch.file()) {
      uploads.moveTo(file.path(), order.id(), () -> goOn(order, 0));
      try (ArchiveReader archive = new ArchiveReader(file.path(), table.path())) {
        ArchiveContent content = ArchiveContent.of(archive);
        release.checkRoom(order, content);
        Map<String, Asset> assets =
            staging.fill(order, archive, content, () -> goOn(order, archive.progress()));
        db.change(
            () -> {
              goOn(order, 1);
              List<String> notes = new ArrayList<>(release.release(order, content, assets));
              if (archive.manifest().from() != null || archive.manifest().to() != null) {
                notes.add("the archive has the rows and scores of a limited span only");
              }
              queue.succeed(order, assets.keySet(), notes);
            });
      }
    }
  }

  private void goOn(ImportQueue.Order order, double progress) {
    workers.noteProgress(ImportQueue.WORKER);
    if (workers.isStopping() || !queue.noteProgress(order.id(), progress)) {
      throw new Interrupted();
    }
  }
}
