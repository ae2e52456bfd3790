package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.benchmark.Api;
import io.m2ad.broker.Ports;
import io.m2ad.protocol.ClientIds;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The settings in {@code deploy/mosquitto}, on loopback and without TLS, with the logins that a
 * control plane wrote.
 */
class LoginsMosquittoIT {
  private static final String TOKEN = "a-token-for-this-test";

  @TempDir Path folder;
  private final int inside = Ports.freeOnLoopback();
  private final int outside = Ports.freeOnLoopback();
  private final int httpPort = Ports.freeOnLoopback();
  private final List<MqttLink> links = new ArrayList<>();

  @AfterEach
  void close() {
    links.forEach(MqttLink::close);
  }

  @Test
  void agentsAndSubscribersAreHeldToTheirTopicsAndSessions() throws Exception {
    Launched.writeMosquittoSettings(folder, inside, outside, TOKEN);
    try (Launched unused =
        Launched.controlPlane(
            folder,
            httpPort,
            new Broker("tcp://127.0.0.1:" + inside, "m2ad", TOKEN),
            TOKEN,
            Map.of())) {
      eventually(() -> call("GET", "/sites", ""));
      JsonNode agentLogin = call("POST", "/sites/a/agents", "{\"source\": \"gateway\"}");
      JsonNode subscriberLogin =
          call("POST", "/subscribers", "{\"name\": \"pager\", \"sites\": [\"a\"]}");
      install();
      try (Launched broker = Launched.mosquitto(folder)) {
        List<String> all = new CopyOnWriteArrayList<>();
        List<String> receipts = new CopyOnWriteArrayList<>();
        List<String> alerts = new CopyOnWriteArrayList<>();
        MqttLink job = connect(new Broker("tcp://127.0.0.1:" + inside, "m2ad", TOKEN), all);
        MqttLink agent = connect(brokerOf(agentLogin), receipts);
        MqttLink subscriber = connect(brokerOf(subscriberLogin), alerts);
        for (String topic :
            List.of(
                "a/pump/model",
                "a/pump/scores",
                "a/pump/alerts",
                "b/pump/rows",
                "a/_agents/other")) {
          assertThat(agent.publish("m2ad/v1/" + topic, new byte[1], false))
              .failsWithin(Launched.PATIENCE)
              .withThrowableOfType(ExecutionException.class);
        }
        assertThat(subscriber.publish("m2ad/v1/a/pump/alerts", new byte[1], false))
            .failsWithin(Launched.PATIENCE)
            .withThrowableOfType(ExecutionException.class);
        assertThat(agent.publish("m2ad/v1/a/pump/rows", new byte[1], false))
            .succeedsWithin(Launched.PATIENCE);
        eventually(() -> assertThat(all).containsExactly("m2ad/v1/a/pump/rows"));

        subscriber.close();
        for (String topic :
            List.of(
                "b/pump/receipt",
                "b/pump/alerts",
                "a/pump/status",
                "a/pump/receipt",
                "a/pump/alerts")) {
          assertThat(job.publish("m2ad/v1/" + topic, new byte[1], false))
              .succeedsWithin(Launched.PATIENCE);
        }
        connect(brokerOf(subscriberLogin), alerts);
        eventually(() -> assertThat(alerts).containsExactly("m2ad/v1/a/pump/alerts"));
        eventually(() -> assertThat(receipts).containsExactly("m2ad/v1/a/pump/receipt"));
        assertThat(job.connections()).as("its session was never taken").isOne();

        call("DELETE", "/sites/a/agents/gateway", "");
        install();
        assertThat(
                new ProcessBuilder("sh", "-c", "kill -HUP " + broker.process().pid())
                    .start()
                    .waitFor())
            .isZero();
        eventually(() -> assertThat(agent.trouble()).containsIgnoringCase("authori"));
      }
    }
  }

  /** As the service in {@code deploy/mosquitto} does. */
  private void install() throws IOException {
    assertThat(Files.deleteIfExists(folder.resolve("mosquitto/changed")))
        .as("the file that starts the service")
        .isTrue();
    for (String file : List.of("passwords", "acl")) {
      Files.write(
          folder.resolve(file), Files.readAllBytes(folder.resolve("mosquitto").resolve(file)));
    }
  }

  private Broker brokerOf(JsonNode login) {
    return new Broker(
        "tcp://127.0.0.1:" + outside,
        login.get("username").asText(),
        login.get("password").asText());
  }

  /** Each asks for everything, and under the job's client id. */
  private MqttLink connect(Broker broker, List<String> heard) {
    MqttLink link =
        MqttLink.open(
            broker,
            new Session(ClientIds.JOB, true, List.of("#")),
            delivery -> {
              heard.add(delivery.topic());
              delivery.acknowledgement().run();
            });
    links.add(link);
    eventually(() -> assertThat(link.trouble()).isNull());
    return link;
  }

  private JsonNode call(String method, String path, String body)
      throws IOException, InterruptedException {
    return new ObjectMapper()
        .readTree(
            new Api("http://127.0.0.1:" + httpPort, TOKEN)
                .call(method, "/api/v1" + path, "application/json", body));
  }
}
