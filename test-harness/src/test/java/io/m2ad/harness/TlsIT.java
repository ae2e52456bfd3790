package io.m2ad.harness;

import static io.m2ad.harness.RunningSystem.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.broker.Ports;
import io.m2ad.core.AdminToken;
import io.m2ad.core.access.Trust;
import io.m2ad.edge.EdgeConfig;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.MqttLink;
import io.m2ad.protocol.link.Session;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code m2ad up} with a certificate for "localhost" alone. */
class TlsIT {
  private static final String TOKEN = "a-token-for-this-test";

  @TempDir Path folder;
  private final int httpPort = Ports.freeOnLoopback();
  private final int mqttPort = Ports.freeOnLoopback();

  @Test
  void anEnrolledAgentAndTheApiSpeakTlsAndVerifyTheHostName() throws Exception {
    writeCertificate("server");
    Files.writeString(
        folder.resolve("pump.csv"), "time,x\n2026-03-01T00:00:00Z,1\n2026-03-01T01:00:00Z,2\n");
    try (Launched up = up("--tls-key", "server.key")) {
      up.awaitOutput("ready: API at https://localhost:" + httpPort);
      assertThatThrownBy(() -> call("https://127.0.0.1", "GET", "/sites", ""))
          .isInstanceOf(SSLException.class);
      assertThatThrownBy(() -> call("http://localhost", "GET", "/sites", ""))
          .isInstanceOf(IOException.class);
      assertThat(
              call("https://localhost", "POST", "/session", "")
                  .headers()
                  .firstValue("Set-Cookie")
                  .orElseThrow())
          .contains("Secure", "HttpOnly");

      String configuration =
          new ObjectMapper()
              .readTree(
                  call(
                          "https://localhost",
                          "POST",
                          "/sites/plant/agents",
                          "{\"source\": \"gateway\", \"asset\": \"pump\"}")
                      .body())
              .get("configuration")
              .asText();
      assertThat(configuration).contains("ssl://localhost:" + mqttPort).doesNotContain("PRIVATE");
      assertThat(refusalOf(configuration.replace("ssl://localhost", "ssl://127.0.0.1")))
          .contains("127.0.0.1")
          .containsIgnoringCase("subject alternative name");
      assertThat(refusalOf(configuration.replaceAll("(?s)  trust:.*END CERTIFICATE-----\n", "")))
          .contains("certification path");
      Files.writeString(folder.resolve("agent.yaml"), configuration + "grace: 1s\n");
      try (Launched agent = Launched.edgeJar(folder, "--config", "agent.yaml")) {
        eventually(
            () ->
                assertThat(
                        call("https://localhost", "GET", "/sites/plant/assets/pump/history", "")
                            .body())
                    .as(agent.err())
                    .contains("\"x\":1.0"));
      }
      assertThat(Files.readString(folder.resolve("m2ad-data/logs/control-plane.log")) + up.err())
          .doesNotContain(TOKEN, "without TLS");
    }
  }

  @Test
  void aKeyOrANameThatDoesNotFitIsRefusedAtOnce() throws Exception {
    writeCertificate("server");
    writeCertificate("other");
    for (List<String> fault :
        List.of(
            List.of("not the key of", "--tls-key", "other.key"),
            List.of(
                "is for localhost, and not for",
                "--tls-key",
                "server.key",
                "--host-name",
                "m2ad.example"),
            List.of("has not signed", "--tls-key", "server.key", "--tls-trust", "other.pem"),
            List.of("needs both"))) {
      try (Launched up = up(fault.subList(1, fault.size()).toArray(String[]::new))) {
        up.awaitOutputOnError(fault.get(0));
        assertThat(up.process().waitFor()).isEqualTo(2);
      }
    }
  }

  private Launched up(String... flags) throws IOException {
    return new Launched(
        folder,
        Map.of(AdminToken.VARIABLE, TOKEN),
        Stream.concat(
                Stream.of(
                    Launched.M2AD.toString(),
                    "up",
                    "--http-port",
                    "" + httpPort,
                    "--mqtt-port",
                    "" + mqttPort,
                    "--tls-cert",
                    "server.pem"),
                Stream.of(flags))
            .toList());
  }

  private String refusalOf(String configuration) throws IOException {
    Broker broker =
        EdgeConfig.read(Files.writeString(folder.resolve("wrong.yaml"), configuration)).broker();
    try (MqttLink link =
        MqttLink.open(broker, new Session("wrong", false, List.of()), delivery -> {})) {
      return String.valueOf(
          await()
              .atMost(Launched.PATIENCE)
              .until(
                  () -> String.valueOf(link.trouble()), trouble -> !trouble.equals("connecting")));
    }
  }

  private HttpResponse<String> call(String host, String method, String path, String body)
      throws IOException, InterruptedException {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .proxy(HttpClient.Builder.NO_PROXY)
        .sslContext(Trust.context(Trust.of("server.pem", folder)))
        .build()
        .send(
            HttpRequest.newBuilder(URI.create(host + ":" + httpPort + "/api/v1" + path))
                .header("Authorization", "Bearer " + TOKEN)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private void writeCertificate(String name) throws IOException, GeneralSecurityException {
    try (Launched keytool =
        new Launched(
            folder,
            Map.of(),
            List.of(
                Path.of(Launched.JAVA).resolveSibling("keytool").toString(),
                "-genkeypair",
                "-alias",
                name,
                "-keyalg",
                "EC",
                "-dname",
                "CN=m2ad",
                "-ext",
                "san=dns:localhost",
                "-keystore",
                name + ".p12",
                "-storepass",
                "secret"))) {
      keytool.awaitSuccess();
    }
    KeyStore store =
        KeyStore.getInstance(folder.resolve(name + ".p12").toFile(), "secret".toCharArray());
    BiFunction<String, byte[], String> pem =
        (type, bytes) ->
            "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(type, Base64.getMimeEncoder().encodeToString(bytes));
    Files.writeString(
        folder.resolve(name + ".pem"),
        pem.apply("CERTIFICATE", store.getCertificate(name).getEncoded()));
    Files.writeString(
        folder.resolve(name + ".key"),
        pem.apply("PRIVATE KEY", store.getKey(name, "secret".toCharArray()).getEncoded()));
  }
}
