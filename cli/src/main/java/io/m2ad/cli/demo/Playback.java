package io.m2ad.cli.demo;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.cli.runtime.AgentFile;
import io.m2ad.cli.runtime.ApiClient;
import io.m2ad.cli.runtime.LocalSystem;
import io.m2ad.core.OpenParts;
import io.m2ad.core.series.Row;
import io.m2ad.edge.EdgeAgent;
import io.m2ad.edge.EdgeConfig;
import io.m2ad.protocol.Alert;
import io.m2ad.training.Trainer;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** Plays a recording into a running system through an edge agent, and hears its alerts. */
public final class Playback implements AutoCloseable {
  private static final String SITE = "play";
  private static final String ASSET = "machine";

  /** A training on years of rows may take long. */
  private static final Waiting WAITING = new Waiting(Duration.ofMinutes(60));

  private static final Duration GRACE = Duration.ofSeconds(1);

  /** Not every row gets a score, so the job is also taken to be done after this long with none. */
  private static final Duration NO_MORE_SCORES = Duration.ofSeconds(10);

  private final LocalSystem system;
  private final Recording recording;
  private final PlayedAsset asset;
  private final AlertListener listener;
  private final Commentary commentary;
  private final PrintWriter progress;
  private final OpenParts parts = new OpenParts();

  /** The control plane's actions go to {@code out}. */
  public Playback(
      LocalSystem system,
      Recording recording,
      Consumer<Alert> alerts,
      PrintWriter out,
      PrintWriter progress) {
    this.system = system;
    this.recording = recording;
    this.asset = new PlayedAsset(system.api(), SITE, ASSET);
    this.listener = new AlertListener(alerts, progress);
    this.commentary = new Commentary(out);
    this.progress = progress;
  }

  /** Of an alert's page, below the console's address. */
  public static String pageOf(Alert alert) {
    return "/sites/%s/assets/%s/alerts/%s".formatted(alert.site(), alert.asset(), alert.id());
  }

  /**
   * Returns when the last row has been reviewed and its alerts heard.
   *
   * @param step the rows after which it waits for the life cycle, since a training takes seconds,
   *     which here would be months
   */
  public void play(Path folder, int step) throws IOException, InterruptedException {
    listener.subscribe(parts, system.broker(), SITE, WAITING);
    train();
    Path log = Files.createDirectories(folder).resolve(ASSET + ".csv");
    List<Row> rows = recording.live().rows();
    for (int from = 0; from < rows.size(); from += step) {
      int to = from + Math.min(step, rows.size() - from);
      Files.writeString(
          log, recording.liveCsv(from, to), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      if (from == 0) {
        startAgent(folder);
      }
      Instant newest = rows.get(to - 1).time();
      int stored = recording.rowsWithNumbersUpTo(to);
      WAITING.until("the row of " + newest, () -> asset.hasStored(stored));
      awaitScores(newest);
      WAITING.until("the review of the rows up to " + newest, asset::isSettled);
      commentary.tellActions(asset);
      progress.printf("played %d of %d rows, up to %s%n", to, rows.size(), newest);
    }
    WAITING.until("the last alert", () -> listener.hasHeardAllOf(asset));
  }

  private void train() throws IOException, InterruptedException {
    ApiClient api = system.api();
    // The system stays up after the last row, and that silence is no news.
    api.send("PUT", asset.path(), recording.definition().toJson().put("silentAfter", "PT0S"));
    api.postCsv(asset.path() + "/history", recording.historyCsv());
    progress.printf("training on %d rows of history%n", recording.history().rows().size());
    if (recording.rowsWithNumbersUpTo(0) < Trainer.ENOUGH_ROWS) {
      api.send("POST", asset.path() + "/trainings", JsonNodeFactory.instance.objectNode());
    }
    WAITING.until("the first model", asset::isMonitored);
  }

  private void startAgent(Path folder) throws IOException {
    AgentFile file = new AgentFile(SITE, recording.live().interval(), GRACE, List.of(ASSET));
    EdgeConfig agent = EdgeConfig.read(file.write(folder, system.broker()));
    parts.open(() -> EdgeAgent.start(agent, Clock.systemUTC()), EdgeAgent::close);
  }

  private void awaitScores(Instant newest) throws InterruptedException {
    String seen = "";
    long since = System.nanoTime();
    while (!seen.equals(newest.toString())
        && System.nanoTime() - since < NO_MORE_SCORES.toNanos()) {
      Thread.sleep(100);
      String now = asset.lastScored();
      if (!now.equals(seen)) {
        seen = now;
        since = System.nanoTime();
      }
    }
  }

  @Override
  public void close() {
    parts.close();
  }
}
