package io.m2ad.core.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.m2ad.core.CannotListenException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves metrics and probes for a part that has no other HTTP server. It asks for no login. */
public final class StatusServer implements AutoCloseable {
  public static final String METRICS = "/metrics";
  public static final String READY = "/health/ready";
  public static final String LIVE = "/health/live";

  private static final int THREADS = 4;

  static {
    // In seconds. Without them, a client that stops halfway keeps its thread for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "30");
  }

  private final Watched part;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  /** It is asked from several threads. */
  public interface Watched {
    /** In Prometheus's text format. */
    String metrics() throws IOException;

    /** What keeps it from its work; empty while it is ready. */
    List<String> obstacles();
  }

  private StatusServer(HttpServer server, Watched part) {
    this.server = server;
    this.part = part;
  }

  public static StatusServer start(InetSocketAddress address, Watched part) {
    StatusServer status;
    try {
      status = new StatusServer(HttpServer.create(address, 0), part);
    } catch (IOException e) {
      throw CannotListenException.unlessInUse(
          "metrics cannot be served at port %d on %s: %s"
              .formatted(address.getPort(), address.getHostString(), e.getMessage()),
          e);
    }
    status.server.createContext("/", status::answer);
    status.server.setExecutor(status.threads);
    status.server.start();
    return status;
  }

  private void answer(HttpExchange request) throws IOException {
    try (request) {
      switch (request.getRequestURI().getPath()) {
        case METRICS -> send(request, 200, part.metrics());
        case LIVE -> send(request, 200, "live\n");
        case READY -> {
          List<String> obstacles = part.obstacles();
          if (obstacles.isEmpty()) {
            send(request, 200, "ready\n");
          } else {
            send(request, 503, String.join("\n", obstacles) + "\n");
          }
        }
        default ->
            send(request, 404, "the paths are %s, %s and %s\n".formatted(METRICS, READY, LIVE));
      }
    }
  }

  private static void send(HttpExchange request, int status, String text) throws IOException {
    request.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
    if (request.getRequestMethod().equals("HEAD")) {
      request.sendResponseHeaders(status, -1);
    } else {
      byte[] body = text.getBytes(UTF_8);
      request.sendResponseHeaders(status, body.length);
      request.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
