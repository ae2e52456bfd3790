package io.m2ad.control.workflow.notifications;

import java.net.ConnectException;
import java.net.UnknownHostException;
import java.net.http.HttpConnectTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;

/** Waits for a receiver's answer, and words why none came. */
public final class Exchanges {

  private Exchanges() {}

  /**
   * The time limit is for the whole exchange, which a receiver could otherwise draw out for ever.
   */
  static <T> Attempt await(CompletableFuture<T> answer, Function<T, Attempt> judge) {
    try {
      return judge.apply(answer.get(Outbound.TIMEOUT.toSeconds(), TimeUnit.SECONDS));
    } catch (TimeoutException e) {
      answer.cancel(true);
      return Attempt.failed(
          "it did not answer within %d seconds".formatted(Outbound.TIMEOUT.toSeconds()));
    } catch (ExecutionException e) {
      return Attempt.failed(reasonOf(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Attempt.failed("the control plane stopped meanwhile");
    }
  }

  /** Whether the request cannot have reached the other side. */
  public static boolean neverLeft(ExecutionException failure) {
    return causesOf(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof ConnectException
                    || cause instanceof HttpConnectTimeoutException
                    || cause instanceof UnresolvedAddressException
                    || cause instanceof UnknownHostException
                    || cause instanceof SSLHandshakeException);
  }

  private static List<Throwable> causesOf(ExecutionException failure) {
    return Stream.iterate(failure.getCause(), Objects::nonNull, Throwable::getCause).toList();
  }

  public static String reasonOf(ExecutionException failure) {
    List<Throwable> causes = causesOf(failure);
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof UnresolvedAddressException
                    || cause instanceof UnknownHostException)) {
      return "its host's name is not known";
    }
    if (causes.stream().anyMatch(ConnectException.class::isInstance)) {
      return "no connection could be made";
    }
    String words =
        causes.stream()
            .map(Throwable::getMessage)
            .filter(Objects::nonNull)
            .reduce((outer, inner) -> inner)
            .orElse("the connection broke");
    return causes.stream().anyMatch(SSLException.class::isInstance)
        ? "TLS failed: " + words
        : words;
  }
}
