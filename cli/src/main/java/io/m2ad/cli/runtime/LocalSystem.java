package io.m2ad.cli.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Listener;
import io.m2ad.broker.Ports;
import io.m2ad.cli.backup.BackupService;
import io.m2ad.cli.backup.Restore;
import io.m2ad.core.AdminToken;
import io.m2ad.core.BadInputException;
import io.m2ad.core.DatabaseFile;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.io.FolderLock;
import io.m2ad.protocol.OutageReport;
import io.m2ad.protocol.link.Broker;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The whole system on one machine: the broker in this process, the job and the control plane as
 * children.
 */
public final class LocalSystem implements AutoCloseable {
  private static final Duration START_PATIENCE = Duration.ofMinutes(5);

  private static final String BROKER_FOLDER = "broker";
  private static final String JOB_FOLDER = "job";

  private final Path folder;
  private final Endpoints endpoints;

  /** With TLS, our own processes reach the broker at a second port, on loopback. */
  private final Listener inside;

  private final PrintWriter err;
  private final FolderLock lock;
  private final AdminToken token;
  private final ApiClient api;
  private final List<Child> children = new CopyOnWriteArrayList<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private @Nullable EmbeddedBroker broker;
  private @Nullable BackupService backups;
  private @Nullable Watchdog watchdog;

  /** Takes the folder. Nothing runs before {@link #start}. */
  public LocalSystem(Path folder, Endpoints endpoints, PrintWriter err) {
    this.folder = folder.toAbsolutePath().normalize();
    this.endpoints = endpoints;
    this.err = err;
    this.inside =
        endpoints.tls() == null
            ? Listener.plain(endpoints.ownHost(), endpoints.mqttPort())
            : Listener.plain("127.0.0.1", Ports.freeOnLoopback());
    if (this.folder.toString().matches(".*[?$].*")) {
      throw new BadInputException(
          "--data-dir: the database cannot be opened in a path with ? or $, as "
              + this.folder
              + " is");
    }
    Restore.requireFinished(this.folder);
    if (System.getenv().getOrDefault("M2AD_DATABASE_URL", "").isEmpty()) {
      DatabaseFile.requireUnlessNew(this.folder);
    }
    this.lock = FolderLock.take(folder, "m2ad");
    this.token = AdminToken.resolve(System.getenv(AdminToken.VARIABLE), this.folder);
    this.api = new ApiClient(endpoints, token);
  }

  public static boolean hasData(Path folder) {
    return Files.exists(folder.resolve(BROKER_FOLDER));
  }

  /**
   * Returns when the job and the control plane are subscribed, so that no row can be missed, and
   * the job has shown that it can restore and save its state.
   */
  public void start() throws IOException, InterruptedException {
    if (token.justMade()) {
      err.printf("admin token: %s (kept in %s)%n", token.value(), folder.resolve(AdminToken.FILE));
    }
    if (!endpoints.bind().isLoopbackAddress() && endpoints.tls() == null) {
      err.println(
          "warning: listening beyond this machine without TLS, so tokens and passwords cross the"
              + " network in the clear; see --tls-cert");
    }
    warnOfLostFolders();
    err.println("starting the broker, the job and the control plane");
    Watchdog running;
    try {
      running = launch();
    } catch (FileAlreadyExistsException e) {
      throw new BadInputException(e.getFile() + ": is a file, and m2ad needs a folder there", e);
    } catch (FileSystemException e) {
      throw BadInputException.ofFile(e.getFile() == null ? folder : Path.of(e.getFile()), e);
    }
    long deadline = System.nanoTime() + START_PATIENCE.toNanos();
    while (!running.isReady()) {
      for (Child child : children) {
        child.checkStarting();
      }
      if (closed.await(250, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
        throw new IOException(
            "the system did not come up; the logs are in " + folder.resolve("logs"));
      }
    }
  }

  /** The logs show that the system has run here: a restore brings none. */
  private void warnOfLostFolders() {
    if (!Files.exists(folder.resolve("logs/job.log"))) {
      return;
    }
    if (!Files.exists(folder.resolve(JOB_FOLDER))) {
      err.printf(
          "warning: %s is missing. The job's state is rebuilt from the database, and open alerts"
              + " stay open.%n",
          folder.resolve(JOB_FOLDER));
    }
    if (!hasData(folder)) {
      err.printf(
          "warning: %s is missing, so the broker starts empty. Agents send their waiting rows"
              + " again; what waited for subscribers is lost.%n",
          folder.resolve(BROKER_FOLDER));
    }
  }

  private synchronized Watchdog launch() throws IOException {
    if (closed.getCount() == 0) {
      throw new IOException("the system was stopped before it started");
    }
    Path logs = Files.createDirectories(folder.resolve("logs"));
    Path scratch = folder.resolve("control-plane-tmp");
    Folders.delete(scratch);
    Path keyStore = Files.createDirectories(scratch).resolve("tls.p12");
    Tls tls = endpoints.tls();
    Listener outside =
        new Listener(
            endpoints.bind().getHostAddress(),
            endpoints.mqttPort(),
            tls == null ? null : keyStore,
            tls == null ? "" : tls.certificate().writeStore(keyStore),
            tls == null || tls.clientAuthorities() == null
                ? null
                : Files.writeString(scratch.resolve("client-ca.pem"), tls.clientAuthorities()));
    Child job =
        new Child(
            OutageReport.JOB,
            Installation.job(folder.resolve(JOB_FOLDER), scratch, broker(), endpoints.metrics()),
            new LogFile(logs.resolve("job.log"), err::println),
            err);
    Child controlPlane =
        new Child(
            "control plane",
            Installation.controlPlane(folder, scratch, broker(), endpoints, token, outside),
            new LogFile(logs.resolve("control-plane.log"), err::println),
            err);
    children.addAll(List.of(job, controlPlane));
    broker =
        EmbeddedBroker.start(
            folder.resolve(BROKER_FOLDER),
            tls == null ? List.of(outside) : List.of(outside, inside),
            token.value(),
            folder.resolve(BrokerLogin.FILE));
    backups = BackupService.start(folder, broker);
    watchdog = new Watchdog(broker, broker(), api, job, controlPlane, err);
    children.forEach(Child::start);
    return watchdog;
  }

  public String readyLine() {
    return "ready: API at %s, MQTT at %s, console at %s, %sdata in %s"
        .formatted(
            endpoints.api(),
            endpoints.mqtt(),
            endpoints.console(),
            endpoints.ownMetrics().map(url -> "the job's metrics at " + url + ", ").orElse(""),
            folder);
  }

  /** A link that logs in for a day, with a token of its own. */
  public String consoleLink() throws IOException, InterruptedException {
    JsonNode issued =
        api.send(
            "POST",
            "/tokens",
            JsonNodeFactory.instance
                .objectNode()
                .put("name", "demo")
                .put("role", "admin")
                .put("expiresAfter", "1d"));
    return endpoints.console() + "/login#" + issued.path("token").asText();
  }

  /** Words that give the token in a shell, without showing it. */
  public String tokenInShell() {
    return System.getenv().getOrDefault(AdminToken.VARIABLE, "").isBlank()
        ? "$(cat '" + folder.resolve(AdminToken.FILE) + "')"
        : "$" + AdminToken.VARIABLE;
  }

  public Broker broker() {
    return new Broker(
        "tcp://" + inside.host() + ":" + inside.port(), EmbeddedBroker.ADMIN, token.value());
  }

  public ApiClient api() {
    return api;
  }

  public void awaitClose() throws InterruptedException {
    closed.await();
  }

  @Override
  public synchronized void close() {
    if (closed.getCount() == 0) {
      return;
    }
    if (watchdog != null) {
      watchdog.close();
    }
    if (backups != null) {
      backups.close();
    }
    children.forEach(Child::signalStop);
    children.forEach(Child::awaitStop);
    if (broker != null) {
      broker.close();
    }
    lock.close();
    closed.countDown();
  }
}
