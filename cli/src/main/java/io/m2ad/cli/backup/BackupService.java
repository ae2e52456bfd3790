package io.m2ad.cli.backup;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.cli.runtime.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the snapshots that {@code m2ad backup} and the console ask for, in the process that has the
 * broker.
 */
public final class BackupService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BackupService.class);
  private static final long LOOK_EVERY_MILLIS = 250;

  private final Path folder;
  private final EmbeddedBroker broker;
  private final Set<Request> underWay = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "backup");
            thread.setDaemon(true);
            return thread;
          });

  private BackupService(Path folder, EmbeddedBroker broker) {
    this.folder = folder;
    this.broker = broker;
  }

  public static BackupService start(Path folder, EmbeddedBroker broker) throws IOException {
    Request.clearDesk(folder);
    BackupService service = new BackupService(folder, broker);
    service.threads.execute(
        new ConsoleBackups(
            folder, target -> new Snapshot(folder, target).takeWhileRunning(broker)));
    service.threads.execute(service::watch);
    return service;
  }

  private void watch() {
    try {
      while (true) {
        Thread.sleep(LOOK_EVERY_MILLIS);
        try {
          OwnerOnly.folder(Request.desk(folder));
          for (Request request : Request.all(folder)) {
            attend(request);
          }
        } catch (IOException e) {
          LOG.debug("The requests for backups cannot be read", e);
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void attend(Request request) throws IOException {
    if (underWay.contains(request)) {
      return;
    }
    if (!request.stands()) {
      request.remove();
    } else if (request.answer().isEmpty()) {
      Files.createDirectory(request.snapshot());
      underWay.add(request);
      threads.execute(() -> serve(request));
    }
  }

  private void serve(Request request) {
    try {
      String failure = "";
      try {
        new Snapshot(folder, request.snapshot()).takeWhileRunning(broker);
      } catch (IOException | RuntimeException e) {
        failure = causeOf(e);
        // If the disk is full, this makes room for the answer, and for the system.
        Folders.delete(request.snapshot());
      }
      request.answer(failure);
    } catch (IOException e) {
      LOG.warn("A backup was not answered", e);
      request.remove();
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } finally {
      underWay.remove(request);
    }
  }

  static String causeOf(Exception failure) {
    return failure.getClass() == IOException.class
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
