package io.m2ad.protocol.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.io.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectionHooksTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @Test
  void aLinkGoesOnWithoutAnOptionalTopicAndMovesOnWhenItsLoginEnds(@TempDir Path folder)
      throws IOException {
    String hash = BrokerLogin.hash("secret");
    Path file = folder.resolve(BrokerLogin.FILE);
    BrokerLogin next = new BrokerLogin("agent/a/b/2", hash, List.of(), List.of("m2ad/allowed"));
    Files.write(
        file,
        BrokerLogin.encode(
            List.of(new BrokerLogin("agent/a/b", hash, List.of(), next.subscribe()), next)));
    int port = Ports.freeOnLoopback();
    ConnectionHooks hooks =
        new ConnectionHooks() {
          private boolean refused;

          @Override
          public Broker broker(Broker usual) {
            return refused ? new Broker(usual.url(), next.username(), "secret") : usual;
          }

          @Override
          public void loginRefused() {
            refused = true;
          }

          @Override
          public boolean isOptional(String filter) {
            return filter.equals("m2ad/forbidden");
          }
        };
    try (EmbeddedBroker unused = EmbeddedBroker.start(folder, "127.0.0.1", port, "admin-secret");
        MqttLink link =
            MqttLink.openWith(
                hooks,
                new Broker("tcp://127.0.0.1:" + port, "agent/a/b", "secret"),
                new Session("agent", false, List.of("m2ad/forbidden", "m2ad/allowed")),
                delivery -> {})) {
      await().atMost(PATIENCE).until(link::isConnected);
      long end = System.currentTimeMillis() + 1000;
      // Nobody writes the file again when that time comes.
      DurableFiles.replace(
          file,
          BrokerLogin.encode(
              List.of(new BrokerLogin("agent/a/b", hash, List.of(), next.subscribe(), end), next)));
      await().atMost(PATIENCE).until(() -> next.username().equals(link.username()));
      assertThat(System.currentTimeMillis()).isGreaterThanOrEqualTo(end);
    }
  }
}
