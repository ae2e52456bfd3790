package io.m2ad.control;

import io.m2ad.broker.EmbeddedBroker;
import io.m2ad.broker.Ports;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A real broker and an empty data folder for the control plane under test. */
public final class Surroundings implements QuarkusTestResourceLifecycleManager {
  static final String TOKEN = "test-token";

  private EmbeddedBroker broker;

  @Override
  public Map<String, String> start() {
    try {
      Path folder = Files.createTempDirectory(Path.of("target"), "data");
      int port = Ports.freeOnLoopback();
      broker = EmbeddedBroker.start(folder.resolve("broker"), "127.0.0.1", port, TOKEN);
      return Map.of(
          "m2ad.data-dir",
          folder.toString(),
          "m2ad.admin-token",
          TOKEN,
          "m2ad.mqtt.url",
          "tcp://127.0.0.1:" + port,
          "m2ad.mqtt.username",
          "admin",
          "m2ad.mqtt.password",
          TOKEN,
          "m2ad.training.queue-limit",
          "2",
          "m2ad.training.delay-after-import",
          "PT1H");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void stop() {
    broker.close();
  }
}
