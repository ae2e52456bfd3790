package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.restassured.RestAssured;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Reads the live stream in the background. */
final class EventStream implements AutoCloseable {
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final Stream<String> lines;
  private final CompletableFuture<Void> ended;

  EventStream(String token, String query) throws IOException, InterruptedException {
    HttpResponse<Stream<String>> response =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(
                        URI.create(
                            "http://127.0.0.1:" + RestAssured.port + "/api/v1/events" + query))
                    .header("Authorization", "Bearer " + token)
                    .build(),
                HttpResponse.BodyHandlers.ofLines());
    assertThat(response.statusCode()).isEqualTo(200);
    lines = response.body();
    ended =
        CompletableFuture.runAsync(
            () -> lines.forEach(heard::add), work -> new Thread(work).start());
    awaitText("data:{}");
  }

  String awaitText(String wanted) {
    return await()
        .atMost(Calls.PATIENCE)
        .until(() -> String.join("\n", heard), all -> all.contains(wanted));
  }

  void awaitEnd() {
    assertThat(ended).succeedsWithin(Calls.PATIENCE);
  }

  @Override
  public void close() {
    lines.close();
  }
}
