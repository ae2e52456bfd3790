package io.m2ad.control.store;

import io.m2ad.control.Settings;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** The database, migrated to this release's schema. */
@Singleton
public final class Database {
  private final Jdbi jdbi;

  /** SQLite has one writer and makes the others poll; a fair queue keeps any from starving. */
  private final ReentrantLock writer = new ReentrantLock(true);

  Database(Settings settings, DataSource source, Flyway flyway) throws IOException {
    Files.createDirectories(settings.dataDir());
    this.jdbi = Jdbi.create(source);
    // The size counts only for a new file, and must be set before the journal's mode. With it, a
    // scored row of 100 sensors needs no page of its own.
    jdbi.useHandle(
        db -> {
          db.execute("PRAGMA page_size = 16384");
          db.select("PRAGMA journal_mode = WAL").mapTo(String.class).one();
        });
    flyway.migrate();
  }

  public <T> T read(Function<Handle, T> work) {
    return jdbi.withHandle(work::apply);
  }

  /** Runs {@code work} in one transaction, which is on disk when this returns. */
  public <T> T write(Function<Handle, T> work) {
    writer.lock();
    try {
      return jdbi.inTransaction(work::apply);
    } finally {
      writer.unlock();
    }
  }

  public void change(Consumer<Handle> work) {
    write(
        db -> {
          work.accept(db);
          return true;
        });
  }
}
