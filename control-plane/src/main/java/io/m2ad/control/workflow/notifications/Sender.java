package io.m2ad.control.workflow.notifications;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.core.Release;
import io.m2ad.protocol.Json;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** Makes one attempt to hand a message to a receiver. */
@Singleton
final class Sender {

  private static final String ALERTS_PATH = "/api/v2/alerts";

  /** Of an answer's body, in bytes. */
  private static final int MOST_READ = 2048;

  private final HttpClient http = Outbound.newClient();
  private final MailSender mail;
  private final Addresses addresses;
  private final Clock clock;

  Sender(MailSender mail, Addresses addresses, Clock clock) {
    this.mail = mail;
    this.addresses = addresses;
    this.clock = clock;
  }

  /** Why no message could reach such a receiver, if so. */
  Optional<String> obstacle(Receiver receiver) {
    return receiver.type() == Receiver.Type.EMAIL && !mail.isConfigured()
        ? Optional.of(
            "no mail server is configured; start m2ad with QUARKUS_MAILER_HOST and"
                + " QUARKUS_MAILER_FROM")
        : Optional.empty();
  }

  /** {@code settled} are the addresses of a mail that earlier attempts have dealt with. */
  Attempt send(Receiver receiver, Message message, List<SettledAddress> settled) {
    Wording words = new Wording(message, addresses);
    return obstacle(receiver)
        .map(Attempt::failed)
        .orElseGet(
            () ->
                switch (receiver.type()) {
                  case EMAIL -> mail.send(receiver.to(), settled, words);
                  case WEBHOOK ->
                      post(
                          receiver,
                          message,
                          message.bulletin() == null
                              ? Formats.cloudEvent(words)
                              : message.bulletin().cloudEvent(message, addresses));
                  case ALERTMANAGER ->
                      post(receiver, message, Formats.alertmanager(words, clock.instant()));
                  case SLACK -> post(receiver, message, Formats.slack(words));
                  case TEAMS -> post(receiver, message, Formats.teams(words));
                });
  }

  private Attempt post(Receiver receiver, Message message, Object json) {
    String url = requireNonNull(receiver.url());
    byte[] body = Json.encode(json);
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(
                    receiver.type() == Receiver.Type.ALERTMANAGER && !url.contains(ALERTS_PATH)
                        ? url.replaceFirst("/$", "") + ALERTS_PATH
                        : url))
            .header("User-Agent", "m2ad/" + Release.version())
            .header(
                "Content-Type",
                receiver.type() == Receiver.Type.WEBHOOK
                    ? "application/cloudevents+json; charset=utf-8"
                    : MediaType.APPLICATION_JSON)
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    if (receiver.authorization() != null) {
      request.header("Authorization", receiver.authorization());
    }
    if (receiver.secret() != null) {
      long second = clock.instant().getEpochSecond();
      try {
        request
            .header("webhook-id", message.id())
            .header("webhook-timestamp", Long.toString(second))
            .header(
                "webhook-signature",
                new Webhook(receiver.secret()).sign(message.id(), second, new String(body, UTF_8)));
      } catch (WebhookSigningException | EmptyWebhookSecretException e) {
        return Attempt.failed("its secret cannot sign; give another");
      }
    }
    ByteArrayOutputStream start = new ByteArrayOutputStream();
    return Exchanges.await(
        http.sendAsync(request.build(), Outbound.into(start, MOST_READ)),
        answer ->
            HttpAnswers.attemptOf(
                receiver.type(), answer.statusCode(), answer.headers(), start.toString(UTF_8)));
  }
}
