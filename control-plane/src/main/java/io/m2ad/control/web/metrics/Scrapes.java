package io.m2ad.control.web.metrics;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.cluster.Membership;
import io.m2ad.control.platform.metrics.Counts;
import io.m2ad.control.platform.metrics.Gauges;
import io.m2ad.control.platform.metrics.Level;
import io.m2ad.control.platform.store.Failures;
import io.m2ad.control.workflow.conditions.AssetMetrics;
import io.m2ad.control.workflow.overview.Census;
import io.m2ad.protocol.link.MqttLink;
import io.micrometer.prometheus.PrometheusMeterRegistry;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers Prometheus, and does so in time when the database does not. */
@Singleton
@SuppressWarnings("deprecation") // It is the registry that Quarkus has.
public final class Scrapes {
  public static final String PATH = "/q/metrics";

  private static final Logger LOG = LoggerFactory.getLogger(Scrapes.class);

  /** Half of Prometheus's default timeout. */
  private static final int PATIENCE_SECONDS = 5;

  private final Census census;
  private final BrokerLink broker;
  private final Membership membership;

  private final PrometheusMeterRegistry registry;
  private final Gauges gauges;
  private final AssetMetrics assetMetrics;
  private CompletableFuture<List<Level>> latest = CompletableFuture.completedFuture(List.of());

  Scrapes(
      Census census,
      BrokerLink broker,
      Membership membership,
      PrometheusMeterRegistry registry,
      AssetMetrics assetMetrics) {
    this.assetMetrics = assetMetrics;
    this.census = census;
    this.broker = broker;
    this.membership = membership;
    this.registry = registry;
    this.gauges = new Gauges(registry);
    Counts.start();
  }

  /** Ahead of Quarkus's route, which would give OpenMetrics to a client that names no format. */
  void install(@Observes Router router) {
    router.get(PATH).order(-1).blockingHandler(this::answer, false);
  }

  private void answer(RoutingContext request) {
    Optional<List<Level>> stored = stored();
    List<Level> all = new ArrayList<>(stored.orElse(List.of()));
    all.addAll(Level.of("database_connected", "1 if the database answered.", stored.isPresent()));
    all.addAll(
        Level.of("broker_connected", "1 if it is connected.", broker.anyLink().isConnected()));
    all.addAll(
        Level.of(
            "dropped_messages",
            "Messages for this control plane that the broker has dropped since it started.",
            (double) broker.sessionLinks().mapToLong(MqttLink::dropped).sum()));
    all.addAll(Level.of("leader", "1 if this control plane leads.", membership.isLeader()));
    request
        .response()
        .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")
        .end(textOf(all));
  }

  /** Without a comma after the last label, since scripts search for whole series. */
  private synchronized String textOf(List<Level> levels) {
    gauges.show(levels);
    return registry.scrape().replace(",} ", "} ");
  }

  private Optional<List<Level>> stored() {
    try {
      return Optional.of(currentCensus().get(PATIENCE_SECONDS, TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      if (!Failures.isAway(e)) {
        LOG.error("The metrics could not be read from the database", e);
      }
    } catch (TimeoutException e) {
      LOG.warn("The database has not given the metrics within {} s", PATIENCE_SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }

  /** One at a time, so that scrapes cannot use up the connections to a slow database. */
  private synchronized CompletableFuture<List<Level>> currentCensus() {
    if (latest.isDone()) {
      latest =
          CompletableFuture.supplyAsync(
              () -> Stream.concat(census.take().stream(), assetMetrics.take().stream()).toList(),
              work -> {
                Thread thread = new Thread(work, "census");
                thread.setDaemon(true);
                thread.start();
              });
    }
    return latest;
  }
}
