package io.m2ad.job;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.blob.TransientBlobService;
import org.apache.flink.runtime.dispatcher.DispatcherGateway;
import org.apache.flink.runtime.leaderelection.LeaderElection;
import org.apache.flink.runtime.resourcemanager.ResourceManagerGateway;
import org.apache.flink.runtime.rest.RestEndpointFactory;
import org.apache.flink.runtime.rest.handler.RestHandlerConfiguration;
import org.apache.flink.runtime.rest.handler.RestHandlerSpecification;
import org.apache.flink.runtime.rest.handler.legacy.metrics.MetricFetcher;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.webmonitor.WebMonitorEndpoint;
import org.apache.flink.runtime.webmonitor.retriever.LeaderGatewayRetriever;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelInboundHandler;
import org.jspecify.annotations.Nullable;

/** The REST server that Flink insists on, with no route for the moment in which it is open. */
final class EmptyRestApi implements RestEndpointFactory<DispatcherGateway> {
  private @Nullable WebMonitorEndpoint<DispatcherGateway> server;

  @Override
  public WebMonitorEndpoint<DispatcherGateway> createRestEndpoint(
      Configuration configuration,
      LeaderGatewayRetriever<DispatcherGateway> dispatcher,
      LeaderGatewayRetriever<ResourceManagerGateway> resourceManager,
      TransientBlobService files,
      ScheduledExecutorService executor,
      MetricFetcher metrics,
      LeaderElection election,
      FatalErrorHandler fatalErrors)
      throws Exception {
    RestHandlerConfiguration rest = RestHandlerConfiguration.fromConfiguration(configuration);
    server =
        new WebMonitorEndpoint<>(
            dispatcher,
            configuration,
            rest,
            resourceManager,
            files,
            executor,
            metrics,
            election,
            RestEndpointFactory.createExecutionGraphCache(rest),
            fatalErrors) {
          @Override
          protected List<Tuple2<RestHandlerSpecification, ChannelInboundHandler>>
              initializeHandlers(CompletableFuture<String> address) {
            // Flink sorts it.
            return new ArrayList<>();
          }
        };
    return server;
  }

  /** Returns when the port is closed. */
  void close() throws Exception {
    requireNonNull(server).close();
  }
}
