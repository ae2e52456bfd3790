package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.history.Scores;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.workflow.archive.SiteExports;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.table.TypedFormat;
import io.m2ad.protocol.ScoredRow;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An archive above the limit of an upload goes out and in, while others write. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
@Tag("long")
class LargeArchiveTest {
  private static final int ROWS = 50_000;
  private static final int SENSORS = 20;
  private static final int PART = 8 << 20;

  @Inject Assets assets;
  @Inject SignalCatalog signalCatalog;
  @Inject Scores scores;
  @Inject SiteExports exports;
  @Inject Database db;

  private final Calls pump = Calls.atNewSite();
  private final Calls copy = Calls.atNewSite();

  @AfterEach
  void removeAll() {
    List.of(pump, copy, pump.site(), copy.site()).forEach(made -> made.send("DELETE", "", ""));
  }

  @Test
  void itHoldsUpNoWriterAndCanBeCancelled(@TempDir Path folder) throws IOException {
    fill();
    Path file = folder.resolve("site.zip");
    TypedFormat format = TypedFormat.CSV;
    long start = System.nanoTime();
    try (OutputStream out = Files.newOutputStream(file)) {
      exports.write(pump.asset().site(), format, TimeRange.ALWAYS, out);
    }
    Duration export = Duration.ofNanos(System.nanoTime() - start);
    assertThat(Files.size(file)).isGreaterThan(Bodies.LARGEST_UPLOAD);

    int cancelled = upload(file);
    await()
        .atMost(Calls.PATIENCE)
        .until(
            () ->
                copy.site().get("/imports/" + cancelled).extract().jsonPath().getDouble("progress")
                    > 0.02);
    copy.site().get("").statusCode(404);
    copy.site().send("DELETE", "/imports/" + cancelled, "").statusCode(200);
    assertThat(Archives.ended(copy.site(), cancelled).getString("error"))
        .isEqualTo("it was cancelled");
    assertThat(staged()).isZero();

    int id = upload(file);
    start = System.nanoTime();
    LongSummaryStatistics waits = new LongSummaryStatistics();
    await()
        .atMost(Duration.ofMinutes(5))
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .until(
            () -> {
              long asked = System.nanoTime();
              db.change(() -> waits.accept((System.nanoTime() - asked) / 1_000_000));
              return db.select("SELECT state FROM site_imports WHERE id = ?", id)
                  .mapTo(String.class)
                  .one()
                  .matches("succeeded|failed");
            });
    System.out.printf(
        "%s: %d MiB, export %s, import %s, a writer's waits in ms %s%n",
        format, Files.size(file) >> 20, export, Duration.ofNanos(System.nanoTime() - start), waits);
    assertThat(Archives.ended(copy.site(), id).getString("error")).isNull();
    assertThat(waits.getMax()).isLessThan(2000);
    assertThat(
            db.select(
                    "SELECT COUNT(*) FROM scores WHERE asset_id = ?",
                    assets.get(copy.asset()).key())
                .mapTo(Integer.class)
                .one())
        .isEqualTo(ROWS);
  }

  private int staged() {
    return db.select("SELECT COUNT(*) FROM assets WHERE site LIKE '~%'").mapTo(Integer.class).one();
  }

  private void fill() {
    pump.define("{}").statusCode(201);
    Random random = new Random(1);
    for (int from = 0; from < ROWS; from += 1000) {
      int first = from;
      assets.change(
          pump.asset(),
          asset -> {
            SignalNames names = signalCatalog.of(asset);
            for (int t = first; t < first + 1000; t++) {
              Map<String, ScoredRow.Sensor> sensors = new LinkedHashMap<>();
              for (int i = 0; i < SENSORS; i++) {
                sensors.put(
                    "s" + i,
                    new ScoredRow.Sensor(
                        random.nextDouble(),
                        random.nextDouble(),
                        random.nextDouble(),
                        0,
                        1,
                        random.nextDouble()));
              }
              scores.add(
                  asset,
                  new ScoredRow(
                      "", "", Calls.hour(t - ROWS), 1, 10, 0.5, false, 1, null, false, sensors),
                  names);
            }
            return asset;
          });
    }
  }

  private int upload(Path file) throws IOException {
    long size = Files.size(file);
    int id = 0;
    try (InputStream in = Files.newInputStream(file)) {
      for (long offset = 0; offset < size; offset += PART) {
        String more = "more=" + (offset + PART < size);
        id =
            Archives.post(
                    copy.site(),
                    offset == 0 ? "?" + more : "/%d/parts?offset=%d&%s".formatted(id, offset, more),
                    in.readNBytes(PART))
                .statusCode(202)
                .extract()
                .path("id");
      }
    }
    return id;
  }
}
