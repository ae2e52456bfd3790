package io.m2ad.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasSize;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.Webhook;
import io.m2ad.broker.Ports;
import io.m2ad.control.alert.Alerts;
import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.control.platform.store.Database;
import io.m2ad.control.platform.work.Duty;
import io.m2ad.control.platform.work.Workers;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.MalformedMessageException;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.wiser.Wiser;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class NotificationTest {
  private static final String DETAIL = "terms that moved: load from 1 to 2";

  /** What would be markup, or another header, if it were not kept as text. */
  private static final String SIGNAL = "<!channel> [x](y)\r\nBcc: z@example.com";

  @Inject Database database;
  @Inject Workers workers;
  @Inject Assets assets;
  @Inject Alerts alerts;

  @Inject Settings settings;
  @Inject BrokerLink controlPlane;

  @ConfigProperty(name = "quarkus.mailer.port")
  int mailPort;

  private final Calls pump = Calls.atNewSite();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
  private Endpoint endpoint;

  @BeforeEach
  void listen() throws IOException {
    endpoint = new Endpoint(0);
    pump.define("{}");
  }

  @AfterEach
  void removeReceivers() {
    Calls.API
        .get("/receivers")
        .extract()
        .<List<String>>path("items.name")
        .forEach(name -> Calls.API.send("DELETE", "/receivers/" + name, ""));
    endpoint.close();
  }

  private Calls receiver(String name, String type, String url) {
    return define(name, "'type': '%s', 'url': '%s'".formatted(type, url));
  }

  private Calls define(String name, String fields) {
    Calls receiver = Calls.API.below("/receivers/" + name);
    receiver
        .define("{%s, 'routes': [{'sites': ['%s']}]}".formatted(fields, pump.asset().site()))
        .statusCode(201);
    return receiver;
  }

  private static Alert firing(AssetId asset, Instant start) {
    return new Alert(
        Alert.idOf(asset, start),
        asset.site(),
        asset.asset(),
        Alert.ANOMALY,
        Alert.FIRING,
        null,
        start,
        null,
        start,
        20,
        10,
        0.0001,
        1,
        List.of(
            new Alert.Sensor("bearing", "default", 0.8, 3, 2),
            new Alert.Sensor(SIGNAL, "default", 0.2, 1, 2, DETAIL)),
        null);
  }

  private void store(Alert... all) {
    database.change(
        () ->
            Stream.of(all)
                .forEach(
                    alert ->
                        alerts.merge(
                            assets.find(alert.assetId()).orElseThrow(), alert, Instant.now())));
  }

  private String linkOf(Alert alert) {
    return Surroundings.PUBLIC_URL + "/sites/" + alert.site() + "/assets/pump/alerts/" + alert.id();
  }

  @Test
  void theLinkLeadsToAPageWithWhatTheDetectorSaysOfASensor() {
    Alert alert = firing(pump.asset(), now);
    store(alert);
    new Calls(pump.asset(), "", Surroundings.TOKEN)
        .get(linkOf(alert).substring(Surroundings.PUBLIC_URL.length()))
        .statusCode(200)
        .body(containsString(DETAIL));
  }

  @Test
  void aWebhookGetsASignedCloudEventForEachChangeOfState() throws Exception {
    Calls hook = Calls.API.below("/receivers/hook");
    String secret =
        hook.define(
                "{'type': 'webhook', 'url': '%s', 'authorization': 'Bearer theirs', 'routes': [{'sites': ['%s'], 'assets': ['pu*'], 'kinds': ['anomaly']}]}"
                    .formatted(endpoint.url(), pump.asset().site()))
            .extract()
            .path("secret");
    String read = hook.get("").body("secret", equalTo(null)).extract().asString();
    assertThat(read).doesNotContain("theirs");
    hook.define(read).statusCode(200);
    Calls fan = new Calls(new AssetId(pump.asset().site(), "fan"));
    fan.define("{}");
    database.change(
        () ->
            alerts.report(
                assets.get(pump.asset()),
                new Trouble(Trouble.Type.SILENT_SENSOR, now, List.of("x"), "no values"),
                null,
                now));
    Alert alert = firing(pump.asset(), now);
    store(firing(fan.asset(), now), alert, alert, alert.resolvedAt(now), alert);

    List<Endpoint.Request> requests = endpoint.awaitAtLeast(2);
    hook.awaitValue("", "waiting", 0);
    assertThat(endpoint.requests)
        .extracting(request -> request.json().get("type").asText())
        .containsExactly("io.m2ad.alert.firing", "io.m2ad.alert.resolved");
    Endpoint.Request first = requests.get(0);
    new Webhook(secret).verify(first.body(), first.headers());
    assertThat(first.headers().getFirst("Content-Type")).startsWith("application/cloudevents+json");
    assertThat(first.headers().getFirst("Authorization")).isEqualTo("Bearer theirs");
    assertThat(
            Stream.of(
                    "/specversion",
                    "/id",
                    "/subject",
                    "/data/url",
                    "/data/topSensors/0/signal",
                    "/data/title")
                .map(field -> first.json().at(field).asText()))
        .containsExactly(
            "1.0",
            first.headers().getFirst("webhook-id"),
            pump.asset().toString(),
            linkOf(alert),
            "bearing",
            pump.asset()
                + ": anomaly, medium priority. bearing is 1 above expected (3 against 2).");
  }

  @Test
  void aFailureIsShownAndTriedAgainAndDelaysNoOtherReceiver() throws IOException {
    try (ServerSocket deaf = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        Endpoint flaky = new Endpoint(0)) {
      Calls hanging = receiver("a-hanging", "webhook", "http://127.0.0.1:" + deaf.getLocalPort());
      flaky.answers = request -> Endpoint.Answer.of(503);
      Calls failing = receiver("b-failing", "webhook", flaky.url());
      receiver("c-working", "webhook", endpoint.url());
      store(firing(pump.asset(), now));
      endpoint.awaitAtLeast(1);
      hanging.get("/deliveries?state=delivered").body("items", hasSize(0));

      failing.awaitValue("", "error", "it answered 503");
      failing.get("").body("state", equalTo("failing")).body("waiting", equalTo(1));
      assertThat(new Calls(pump.asset(), "", Surroundings.TOKEN).get("/").extract().asString())
          .contains("not getting through");
      flaky.answers = request -> Endpoint.Answer.of(200);
      failing.awaitValue("/deliveries", "items.state", List.of("delivered"));
      failing.get("").body("state", equalTo("ok"));
      assertThat(flaky.requests)
          .hasSizeGreaterThan(1)
          .extracting(Endpoint.Request::body)
          .containsOnly(flaky.requests.get(0).body());
    }
  }

  @Test
  void aMessageThatIsRefusedIsSetAsideAndSentAgainUnlessItIsOutdated() {
    endpoint.answers = request -> Endpoint.Answer.of(400);
    Calls hook = receiver("strict", "webhook", endpoint.url());
    Alert ended = firing(pump.asset(), now.minusSeconds(3600));
    store(ended);
    hook.awaitValue("", "failed", 1);
    endpoint.answers =
        request -> Endpoint.Answer.of(request.body().contains("alert.resolved") ? 200 : 400);
    store(ended.resolvedAt(ended.start()), firing(pump.asset(), now));
    hook.awaitValue("", "failed", 2);
    endpoint.answers = request -> Endpoint.Answer.of(200);
    endpoint.requests.clear();
    hook.post("/retry");
    hook.awaitValue("/deliveries", "items.state", List.of("delivered", "delivered"));
    assertThat(endpoint.requests)
        .extracting(request -> request.json().at("/data/start").asText())
        .containsExactly(now.toString());
  }

  @Test
  void aTestSaysHowItWentAndNoRedirectIsFollowed() {
    Calls hook = receiver("moved", "webhook", endpoint.url() + "/old");
    hook.post("/test").body("delivered", equalTo(true));
    endpoint.answers =
        request -> new Endpoint.Answer(307, Map.of("Location", endpoint.url() + "/new"), "");
    hook.post("/test")
        .body("delivered", equalTo(false))
        .body("error", containsString("redirects are not followed"));
    assertThat(endpoint.requests)
        .extracting(Endpoint.Request::path)
        .containsExactly("/old", "/old");
    receiver("closed", "slack", "http://127.0.0.1:" + Ports.freeOnLoopback())
        .post("/test")
        .body("error", equalTo("no connection could be made"));
    hook.define("{'type': 'webhook', 'url': 'file:///tmp/x'}").body("field", equalTo("url"));
    hook.define("{'type': 'email', 'to': ['a@example.com\\nBcc: b@example.com']}")
        .body("field", equalTo("to"));
  }

  @Test
  void aReplayAndAnOutageAreOneMessageEachAndHoldUpNoFreshAlert() {
    Calls hook = receiver("hook", "webhook", endpoint.url());
    pump.site()
        .send(
            "POST",
            "/assets",
            IntStream.range(0, 40)
                .mapToObj(i -> "{'asset': 'fan-" + i + "'}")
                .collect(Collectors.joining(",", "{'items': [", "]}")));
    store(
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    firing(
                        pump.asset(),
                        Instant.parse("2020-01-01T00:00:00Z").plus(Duration.ofDays(i))))
            .flatMap(alert -> Stream.of(alert, alert.resolvedAt(alert.start())))
            .toArray(Alert[]::new));
    database.change(
        () ->
            assets
                .ofSite(pump.asset().site())
                .forEach(
                    asset ->
                        alerts.report(
                            asset,
                            new Trouble(
                                Trouble.Type.SILENT_AGENT, now, List.of(), "the agent is silent"),
                            null,
                            Instant.now())));
    endpoint.awaitAtLeast(2);
    store(firing(pump.asset(), now));
    hook.awaitValue("", "waiting", 0);
    String site = pump.asset().site();
    assertThat(endpoint.requests)
        .extracting(request -> request.json().at("/data/title").asText())
        .containsExactlyInAnyOrder(
            site + ": 60 anomalies in old rows, of which 0 firing and 60 resolved",
            site + ": 41 data-quality alerts, of which 41 firing and 0 resolved",
            site + "/pump: anomaly, medium priority. bearing is 1 above expected (3 against 2).");
  }

  @Test
  void slackTeamsAndMailNameTheSensorsAsTextAndLinkToTheAlert() throws Exception {
    Wiser mail =
        Wiser.accepter((from, to) -> !to.startsWith("gone"))
            .server(SMTPServer.port(mailPort).bindAddress(InetAddress.getLoopbackAddress()));
    mail.start();
    try {
      receiver("slack", "slack", endpoint.url() + "/slack");
      receiver("teams", "teams", endpoint.url() + "/teams");
      Calls email =
          define("mail", "'type': 'email', 'to': ['gone@example.com', 'shift@example.com']");
      Alert alert = firing(pump.asset(), now);
      store(alert);
      email.awaitValue("/deliveries", "items.state", List.of("delivered"));
      email.get("").body("error", containsString("refused gone@example.com"));
      assertThat(mail.getMessages())
          .singleElement()
          .satisfies(sent -> assertThat(sent.getEnvelopeReceiver()).isEqualTo("shift@example.com"));
      MimeMessage sent = mail.getMessages().get(0).getMimeMessage();
      assertThat(sent.getSubject())
          .isEqualTo(
              "[m2ad] "
                  + pump.asset()
                  + ": anomaly, medium priority. bearing is 1 above expected (3 against 2).");
      assertThat(sent.getContent().toString())
          .contains(
              "bearing: 3, expected 2 (80 % of the score)",
              "of the score); " + DETAIL, linkOf(alert))
          .doesNotContain("\nBcc");

      Map<String, Endpoint.Request> posted =
          endpoint.awaitAtLeast(2).stream()
              .collect(Collectors.toMap(Endpoint.Request::path, request -> request));
      assertThat(posted.get("/slack").body())
          .contains("&lt;!channel&gt;", "<" + linkOf(alert) + "|")
          .doesNotContain("<!channel>");
      JsonNode card = posted.get("/teams").json().at("/attachments/0/content");
      assertThat(card.at("/actions/0/url").asText()).isEqualTo(linkOf(alert));
      assertThat(card.at("/body/2/inlines/0/text").asText()).startsWith("<!channel> [x](y)");
      assertThat(card.get("body").findValuesAsText("type"))
          .containsOnly("RichTextBlock", "TextRun");
    } finally {
      mail.stop();
    }
  }

  @Test
  void thoseWhoWereToldOfAnAlertHearWhenItsAssetIsDeleted() throws MalformedMessageException {
    receiver("hook", "webhook", endpoint.url());
    store(firing(pump.asset(), now));
    try (Peer subscriber = new Peer(settings, controlPlane, pump.asset())) {
      pump.send("DELETE", "", "");
      assertThat(subscriber.take(Channel.ALERTS, Alert.class).reason()).isEqualTo(Alert.DELETED);
    }
    assertThat(endpoint.awaitAtLeast(2).get(1).json().at("/data/reason").asText())
        .isEqualTo("asset-deleted");
  }

  @Test
  void aWorkerThatFailsAgainAndAgainShowsInHealthTheConsoleAndAtEveryReceiver() {
    receiver("hook", "webhook", endpoint.url());
    Calls root = new Calls(pump.asset(), "", Surroundings.TOKEN);
    workers.launch(
        new Duty("broken", "nothing is tested"),
        () -> {
          throw new StackOverflowError();
        });
    try {
      String words =
          "nothing is tested, since the control plane's broken does not work: it fails again and"
              + " again with StackOverflowError";
      assertThat(endpoint.awaitAtLeast(1).get(0).body())
          .contains("m2ad is not working as it should: broken", words, "restart the control plane");
      root.get("/q/health/ready").statusCode(503).body(containsString(words));
      root.get("/").body(containsString("it fails again and again with StackOverflowError"));
    } finally {
      workers.dismiss("broken");
    }
    assertThat(endpoint.awaitAtLeast(2).get(1).body()).contains("Resolved: m2ad works again");
    root.get("/q/health/ready").statusCode(200);
  }

  @Test
  void aWebhookThatIsGoneIsDisabledUntilAPersonEnablesItAndThenMissesNothing() {
    endpoint.answers = request -> Endpoint.Answer.of(410);
    Calls hook = receiver("gone", "webhook", endpoint.url());
    Alert alert = firing(pump.asset(), now);
    store(alert);
    hook.awaitValue("", "state", "disabled");
    store(alert.resolvedAt(now));

    hook.get("")
        .body("error", containsString("410"))
        .body("retryAt", equalTo(null))
        .body("waiting", equalTo(2));
    new Calls(pump.asset(), "", Surroundings.TOKEN)
        .get("/notifications")
        .body(containsString("not getting through"), containsString(">Enable</button>"));
    endpoint.answers = request -> Endpoint.Answer.of(200);
    hook.post("/retry").body("state", equalTo("ok"));
    hook.awaitValue("/deliveries", "items.state", List.of("delivered", "delivered"));
    hook.get("/deliveries").body("items.attempts", equalTo(List.of(2, 1)));
  }

  @Test
  void anErrorInTeamsAnswerIsTriedAgainAndItsAcceptanceIsNoDelivery() {
    String throttled =
        "Webhook message delivery failed with error: Microsoft Teams endpoint returned HTTP error"
            + " 429 with ContextId x";
    endpoint.answers = request -> new Endpoint.Answer(200, Map.of(), throttled);
    Calls teams = receiver("teams", "teams", endpoint.url());
    store(firing(pump.asset(), now));
    teams.awaitValue("", "error", "it answered 200, with the error 429 in its text");

    endpoint.answers = request -> Endpoint.Answer.of(202);
    teams.post("/retry");
    teams.awaitValue("/deliveries?state=accepted", "items.state", List.of("accepted"));
    teams.get("/deliveries?state=delivered").body("items", hasSize(0));
    teams.get("").body("state", equalTo("ok")).body("lastDelivery", equalTo(null));
    teams.post("/test").body("delivered", equalTo(false)).body("accepted", equalTo(true));

    endpoint.answers = request -> new Endpoint.Answer(200, Map.of(), "1");
    teams.post("/test").body("delivered", equalTo(true));
    for (String text :
        List.of("Error contacting Microsoft Teams", "Summary or Text is required.")) {
      endpoint.answers = request -> new Endpoint.Answer(200, Map.of(), text);
      teams.post("/test").body("error", containsString("an error in its text"));
    }
  }

  /** Answers each address, and each mail's text, with the code that {@code replies} has for it. */
  private SMTPServer mailServer(Map<String, Integer> replies, List<String> delivered) {
    SMTPServer server =
        SMTPServer.port(mailPort)
            .bindAddress(InetAddress.getLoopbackAddress())
            .messageHandlerFactory(
                context ->
                    new MessageHandler() {
                      private final List<String> to = new ArrayList<>();

                      @Override
                      public void from(String address) {}

                      @Override
                      public void recipient(String address) throws RejectException {
                        reply(address);
                        to.add(address);
                      }

                      @Override
                      public String data(InputStream text) throws RejectException, IOException {
                        text.readAllBytes();
                        reply("text");
                        delivered.addAll(to);
                        return null;
                      }

                      @Override
                      public void done() {}

                      private void reply(String about) throws RejectException {
                        Integer code = replies.get(about);
                        if (code != null) {
                          throw new RejectException(code, "no");
                        }
                      }
                    })
            .build();
    server.start();
    return server;
  }

  @Test
  void mailIsTriedAgainAfter451AndNotAfter554() {
    Map<String, Integer> replies = new ConcurrentHashMap<>(Map.of("text", 451));
    List<String> delivered = new CopyOnWriteArrayList<>();
    SMTPServer server = mailServer(replies, delivered);
    try {
      Calls email = define("mail", "'type': 'email', 'to': ['a@example.com', 'b@example.com']");
      store(firing(pump.asset(), now));
      email.awaitValue("", "error?.contains('451')", true);
      replies.clear();
      email.awaitValue("/deliveries", "items.state", List.of("delivered"));

      replies.put("text", 554);
      store(firing(pump.asset(), now.minusSeconds(60)));
      email.awaitValue("/deliveries?state=failed", "items.attempts", List.of(1));
      replies.putAll(Map.of("a@example.com", 554, "b@example.com", 550));
      store(firing(pump.asset(), now.minusSeconds(120)));
      email.awaitValue("/deliveries?state=failed", "items.attempts", List.of(1, 1));
      assertThat(delivered).containsExactly("a@example.com", "b@example.com");
    } finally {
      server.stop();
    }
  }

  @Test
  void anAddressThatIsPutOffGetsItsMailLaterAndHoldsUpNoOther() {
    Map<String, Integer> replies = new ConcurrentHashMap<>(Map.of("a@example.com", 451));
    List<String> delivered = new CopyOnWriteArrayList<>();
    SMTPServer server = mailServer(replies, delivered);
    try {
      Calls email = define("mail", "'type': 'email', 'to': ['a@example.com', 'b@example.com']");
      store(firing(pump.asset(), now), firing(pump.asset(), now.minusSeconds(60)));
      email.awaitValue("/deliveries", "items.collect { it.attempts > 0 }", List.of(true, true));
      assertThat(delivered).containsExactly("b@example.com", "b@example.com");
      email.get("").body("error", containsString("put off a@example.com"));

      replies.clear();
      email.awaitValue("/deliveries", "items.state", List.of("delivered", "delivered"));
      assertThat(delivered)
          .containsExactly("b@example.com", "b@example.com", "a@example.com", "a@example.com");
    } finally {
      server.stop();
    }
  }

  @Test
  void anAddressThatIsRefusedIsNotTriedAgainWithOneThatWasPutOff() {
    Map<String, Integer> replies =
        new ConcurrentHashMap<>(Map.of("a@example.com", 554, "b@example.com", 451));
    List<String> delivered = new CopyOnWriteArrayList<>();
    SMTPServer server = mailServer(replies, delivered);
    try {
      Calls email = define("mail", "'type': 'email', 'to': ['a@example.com', 'b@example.com']");
      store(firing(pump.asset(), now));
      // An attempt that gets no answer in time refuses nobody, and is rightly made again.
      email.awaitValue(
          "", "error?.matches('.*refused a@example.com.*put off b@example.com.*')", true);

      replies.clear();
      email.awaitValue("/deliveries", "items.state", List.of("delivered"));
      assertThat(delivered).containsExactly("b@example.com");
      email.get("/deliveries").body("items[0].error", containsString("refused a@example.com"));
    } finally {
      server.stop();
    }
  }

  /** Debian's prometheus-alertmanager, which passes each alert on to the endpoint by itself. */
  private Process alertmanager(int port) throws IOException {
    Path folder = Files.createTempDirectory(Path.of("target"), "alertmanager");
    Files.writeString(
        folder.resolve("alertmanager.yml"),
        """
        route: {receiver: hook, group_by: [alert_id], group_wait: 200ms, group_interval: 200ms}
        receivers: [{name: hook, webhook_configs: [{url: '%s'}]}]
        """
            .formatted(endpoint.url()));
    return new ProcessBuilder(
            "prometheus-alertmanager",
            "--config.file=alertmanager.yml",
            "--storage.path=data",
            "--web.listen-address=127.0.0.1:" + port,
            "--cluster.listen-address=")
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }

  @Test
  void alertmanagerFiresAndResolvesABacklogsAlertsWhateverTheirRowsClockSays()
      throws IOException, InterruptedException {
    int port = Ports.freeOnLoopback();
    Process process = alertmanager(port);
    try {
      Calls receiver = receiver("prometheus", "alertmanager", "http://127.0.0.1:" + port);
      await()
          .atMost(Calls.PATIENCE)
          .until(() -> receiver.post("/test").extract().<Boolean>path("delivered"));
      List<Alert> all =
          Stream.of(Duration.ofDays(-400), Duration.ZERO, Duration.ofHours(8))
              .map(offset -> firing(pump.asset(), now.plus(offset)))
              .toList();
      all.forEach(alert -> store(alert, alert.resolvedAt(alert.start().plusSeconds(7200))));

      for (Alert alert : all) {
        await()
            .atMost(Calls.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(endpoint.requests)
                        .filteredOn(request -> request.body().contains(alert.id()))
                        .extracting(request -> request.json().get("status").asText())
                        .containsExactly("firing", "resolved"));
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
  }
}
