package io.m2ad.harness;

import io.m2ad.broker.Ports;
import io.m2ad.cli.runtime.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Debian's PostgreSQL, in a folder of its own, since its user cannot enter a test's. */
final class Postgres implements AutoCloseable {
  private final Path logs;
  private final Path data = Files.createTempDirectory("m2ad-postgres");
  private final int port = Ports.freeOnLoopback();
  private Launched server;

  Postgres(Path logs) throws IOException {
    this.logs = logs;
    start();
  }

  Map<String, String> environment() {
    return Map.of(
        "M2AD_DATABASE_URL",
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
        "M2AD_DATABASE_USERNAME",
        "m2ad");
  }

  /** As {@code kill -9} on all of its processes. */
  void crashAndRestart() throws IOException {
    server.close();
    // A process that nobody has reaped would seem to hold it still.
    Files.delete(data.resolve("postmaster.pid"));
    start();
  }

  private void start() throws IOException {
    server =
        new Launched(
            logs,
            Map.of(),
            List.of(
                Launched.ROOT.resolve("test-harness/postgres").toString(),
                data.toString(),
                "" + port));
    server.awaitOutputOnError("ready to accept connections");
  }

  @Override
  public void close() {
    server.close();
    Folders.delete(data);
  }
}
