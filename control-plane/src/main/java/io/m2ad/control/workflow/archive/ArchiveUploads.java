package io.m2ad.control.workflow.archive;

import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** Takes an archive in parts, and keeps it in the database until the importer reads it. */
@Singleton
public final class ArchiveUploads {
  /** So much is stored in one transaction. */
  private static final int PIECE = 1 << 20;

  private static final long LARGEST = 64L << 30;

  private final Database db;
  private final ImportQueue queue;

  ArchiveUploads(Database db, ImportQueue queue) {
    this.db = db;
    this.queue = queue;
  }

  /** Takes the first part. The import starts unless {@code more} follow. */
  public SiteArchiveImport begin(
      String site, byte[] part, boolean more, boolean keepTypes, Caller caller) {
    if (part.length < 2 || part[0] != 'P' || part[1] != 'K') {
      throw new BadInputException(
          "the file is not a zip archive; send the one that the export of a site has made");
    }
    return append(site, queue.open(site, keepTypes, caller), 0, part, more);
  }

  /** Refuses a part that does not start where the last one ended. */
  public SiteArchiveImport append(String site, long id, long offset, byte[] part, boolean more) {
    checkNext(queue.get(site, id), offset);
    if (offset + part.length > LARGEST) {
      throw new BadInputException(
          "the archive has over %d GiB, which is the limit; export a shorter span"
              .formatted(LARGEST >> 30));
    }
    for (int from = 0; from < part.length; from += PIECE) {
      byte[] piece = Arrays.copyOfRange(part, from, Math.min(part.length, from + PIECE));
      long start = offset + from;
      db.change(
          () -> {
            if (!queue.receive(id, start, piece.length)) {
              throw outOfTurn(queue.get(site, id), start);
            }
            db.execute(
                "INSERT INTO site_import_parts (import_id, first_byte, content) VALUES (?, ?, ?)",
                id,
                start,
                piece);
          });
    }
    if (!more) {
      queue.enqueue(id);
    }
    return queue.get(site, id);
  }

  private static void checkNext(SiteArchiveImport upload, long offset) {
    if (!upload.state().equals("receiving") || upload.bytes() != offset) {
      throw outOfTurn(upload, offset);
    }
  }

  private static ApiException outOfTurn(SiteArchiveImport upload, long offset) {
    return upload.state().equals("receiving")
        ? ApiException.conflict(
            "wrong-offset",
            "offset",
            "%d bytes have arrived, so the next part starts there, not at %d"
                .formatted(upload.bytes(), offset))
        : ApiException.conflict(
            "not-receiving",
            "the import takes no more parts: "
                + Objects.requireNonNullElse(upload.error(), "it has had its last"));
  }

  /** Moves an archive out of the database. {@code guard} runs before each piece. */
  void moveTo(Path file, long id, Runnable guard) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      for (Optional<byte[]> piece = first(id); piece.isPresent(); piece = first(id)) {
        out.write(piece.get());
        db.change(
            () -> {
              guard.run();
              var unused = discardSome(id);
            });
      }
    }
  }

  private Optional<byte[]> first(long id) {
    return db.select(
            "SELECT content FROM site_import_parts WHERE import_id = ? ORDER BY first_byte LIMIT 1",
            id)
        .map((row, context) -> row.getBytes(1))
        .findOne();
  }

  /** Deletes the first piece, and says whether there was one. */
  boolean discardSome(long id) {
    return db.execute(
            "DELETE FROM site_import_parts WHERE import_id = ? AND first_byte = (SELECT"
                + " MIN(first_byte) FROM site_import_parts WHERE import_id = ?)",
            id,
            id)
        > 0;
  }
}
