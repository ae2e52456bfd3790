package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.workflow.warnings.Warning;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class WarningNoticeTest {
  @Inject Database db;
  @Inject Changes changes;

  @Test
  void aReceiverIsToldOfTheServersWarningsAndThoseOfItsSites() throws IOException {
    Calls receiver = Calls.API.below("/receivers/warned");
    try (Endpoint hook = new Endpoint(0)) {
      receiver.define(
          "{'type': 'webhook', 'url': '%s', 'routes': [{'sites': ['here']}]}"
              .formatted(hook.url()));
      db.change(
          () -> {
            changes.record(new Warning("duplicate", "there", "gateway", "two", null, "/agents"));
            changes.record(new Warning("gap", "here", "gateway", "a gap", null, "/agents"));
            changes.record(new Warning("token", null, "token 1", "it expires", null, "/tokens"));
          });
      await()
          .atMost(Calls.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(hook.requests)
                      .extracting(request -> request.json().path("type").asText())
                      .contains("io.m2ad.warning.gap", "io.m2ad.warning.token")
                      .doesNotContain("io.m2ad.warning.duplicate"));
    } finally {
      receiver.send("DELETE", "", "");
    }
  }
}
