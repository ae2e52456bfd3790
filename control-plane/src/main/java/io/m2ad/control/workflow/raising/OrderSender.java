package io.m2ad.control.workflow.raising;

import io.m2ad.control.alert.RaisedOrder;
import io.m2ad.control.workflow.notifications.Exchanges;
import io.m2ad.control.workflow.notifications.Outbound;
import io.m2ad.core.Release;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Makes one request for a work order, and says whether one was made. */
@Singleton
final class OrderSender {
  /** Of an answer's body, in bytes. It is never shown, since it may hold anything. */
  private static final int MOST_READ = 1 << 20;

  private static final int SEE_OTHER = 303;
  private static final int CONFLICT = 409;
  private static final int UNAVAILABLE = 503;

  private final HttpClient http = Outbound.newClient();

  /** {@code state} is one of a {@link RaisedOrder}. */
  record Outcome(String state, @Nullable String number, @Nullable String error) {}

  Outcome send(OrderWebhook webhook, String key, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(webhook.url()))
            .header("User-Agent", "m2ad/" + Release.version())
            .header("Content-Type", webhook.template().format().mediaType)
            .header("Idempotency-Key", key)
            .POST(HttpRequest.BodyPublishers.ofString(body));
    webhook.headers().forEach(request::setHeader);
    Optional.ofNullable(webhook.authorization())
        .ifPresent(login -> request.header("Authorization", login));
    ByteArrayOutputStream start = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> answer =
        http.sendAsync(request.build(), Outbound.into(start, MOST_READ));
    try {
      // A little longer than the wait for a connection, whose end shows that nothing was sent.
      HttpResponse<Void> response =
          answer.get(Outbound.TIMEOUT.plusSeconds(1).toSeconds(), TimeUnit.SECONDS);
      return outcomeOf(response, webhook.numberAt(), start.toByteArray());
    } catch (TimeoutException e) {
      answer.cancel(true);
      return new Outcome(
          RaisedOrder.UNCONFIRMED,
          null,
          "it did not answer within %d seconds".formatted(Outbound.TIMEOUT.toSeconds()));
    } catch (ExecutionException e) {
      return Exchanges.neverLeft(e)
          ? new Outcome(RaisedOrder.FAILED, null, Exchanges.reasonOf(e))
          : new Outcome(RaisedOrder.UNCONFIRMED, null, "the connection broke");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new Outcome(RaisedOrder.UNCONFIRMED, null, "the control plane stopped meanwhile");
    }
  }

  private static Outcome outcomeOf(HttpResponse<Void> response, NumberPlace place, byte[] body) {
    int status = response.statusCode();
    if (status / 100 == 2 || status == SEE_OTHER) {
      // Some systems answer 200 with an error in the text, so only a number shows that there is an
      // order.
      return place
          .in(response.headers(), body)
          .map(number -> new Outcome(RaisedOrder.OPEN, number, null))
          .orElse(
              new Outcome(
                  RaisedOrder.UNCONFIRMED,
                  null,
                  "it answered %d, with no number at %s".formatted(status, place.text())));
    }
    boolean refused = (status / 100 == 4 && status != CONFLICT) || status == UNAVAILABLE;
    return new Outcome(
        refused ? RaisedOrder.FAILED : RaisedOrder.UNCONFIRMED,
        null,
        "it answered " + status + (status / 100 == 3 ? ", and redirects are not followed" : ""));
  }
}
