package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.nullValue;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.asset.ReviewQueue;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.path.json.JsonPath;
import jakarta.inject.Inject;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** A file is looked at before it is stored, and stored before it is trained on. */
@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class CommissioningTest {
  private static final String FANS =
      "time,machine,speed\n%1$s,pump,1\n%1$s,Fan 2,30\n%2$s,pump,2\n%2$s,Fan 2,31\n"
          .formatted(hour(0), hour(1));

  @Inject Assets assets;
  @Inject ReviewQueue reviewQueue;

  private final Calls pump = Calls.atNewSite();

  @Test
  void aPreviewShowsTheRowsAndStoresNothing() {
    pump.site()
        .postFile(
            "/history/preview",
            "time;x\n01.03.2026 13:00;1,5\n13.03.2026 14:00;2,5\n",
            "asset",
            "pump",
            "zone",
            "Europe/Berlin",
            "interval",
            "1h")
        .statusCode(200)
        .body("machines.exists", contains(false))
        .body("machines[0].inspection.rows", equalTo(2))
        .body("machines[0].plot.firstRows[0].time", equalTo("2026-03-01T12:00:00Z"))
        .body("machines[0].plot.values.x", contains(1.5f, 2.5f));
    pump.site().get("").statusCode(404);
  }

  @Test
  void aPreviewsPlotKeepsAPeakAndCountsEveryRow() {
    JsonPath plot =
        pump.site()
            .postFile(
                "/history/preview",
                Calls.csv(2003) + hour(2003) + ",77\n" + hour(2004) + ",0\n",
                "asset",
                "pump")
            .extract()
            .jsonPath()
            .setRootPath("machines[0].plot");
    assertThat(plot.getList("times")).hasSizeLessThanOrEqualTo(600).doesNotHaveDuplicates();
    assertThat(plot.getList("values.x", Double.class))
        .contains(77.0)
        .hasSameSizeAs(plot.getList("times"));
    assertThat(plot.getInt("rows.sum()")).isEqualTo(2005);
  }

  @Test
  void aPreviewSaysWhichMachinesExistAndPlotsTheOneThatIsAskedFor() {
    pump.define("{'covariates': ['speed']}");
    pump.site()
        .postFile("/history/preview", FANS, "plot", "Fan 2")
        .body("machines.asset", contains("pump", "Fan-2"))
        .body("machines.exists", contains(true, false))
        .body("machines[0].covariates", contains("speed"))
        .body("machines[0].plot", nullValue())
        .body("machines[1].plot.values.speed", contains(30f, 31f));
    pump.get("").body("rows", equalTo(0));
    pump.site().get("/assets").body("items.asset", contains("pump"));
  }

  @Test
  void aPreviewRefusesWhatAnImportWould() {
    assertProblem(pump.site().postFile("/history/preview", "x\n1\n", "asset", "pump"), 400, "time");
    assertProblem(
        pump.site().postFile("/history/preview", Calls.csv(3), "asset", "my pump"), 400, "asset");
  }

  @Test
  void aFewRowsDoNotKeepAnAssetFromBeingTrainedLater() {
    pump.postFile("/history", Calls.csv(20), "interval", "1h", "train", "false").statusCode(200);
    pump.upload(Calls.csv(400));
    pump.get("").body("reason", containsString("its training starts shortly"));
  }

  @Test
  void anUploadCanLeaveTheFirstTrainingToAPerson() {
    pump.postFile("/history", Calls.csv(400), "interval", "1h", "train", "false").statusCode(200);
    pump.send("PATCH", "", "{'covariates': ['load']}").statusCode(200);
    // So that the pause after an import is over.
    reviewQueue.reviewAt(assets.get(pump.asset()).key(), Instant.EPOCH, null);
    pump.awaitValue("", "lifecycle.upToDate", true);
    pump.get("/trainings").body("items.size()", equalTo(0));
    pump.get("").body("reason", containsString("until somebody asks"));

    pump.train("{'to': '%s'}".formatted(hour(200))).statusCode(202);
    pump.awaitValue("", "lifecycle.intendedVersion", 1);
    pump.get("/trainings").body("items.cause", contains("request"));
    pump.get("/actions").body("items.action", hasItem("await-request"));
  }
}
