package io.m2ad.job;

import java.util.Collection;
import org.apache.flink.client.deployment.executors.LocalExecutor;
import org.apache.flink.configuration.BlobServerOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.component.DefaultDispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * A Flink in this process that listens on no port.
 *
 * <p>Flink's REST API and its file server ask for no password, so any user of the machine could
 * cancel the job or run code as m2ad. No setting turns them off. Both are therefore closed as soon
 * as Flink has opened them, before it is given the job.
 */
final class PortlessCluster extends MiniCluster {
  private static final String LOOPBACK = "127.0.0.1";

  private final EmptyRestApi restApi = new EmptyRestApi();

  private PortlessCluster(MiniClusterConfiguration configuration) {
    super(configuration);
  }

  /** Starts the job that is defined in {@code flink}. The cluster ends with it. */
  static JobClient execute(StreamExecutionEnvironment flink) throws Exception {
    Configuration configuration =
        Configuration.fromMap(flink.getConfiguration().toMap())
            .set(DeploymentOptions.ATTACHED, true)
            .set(JobManagerOptions.BIND_HOST, LOOPBACK)
            .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
            .set(RestOptions.BIND_ADDRESS, LOOPBACK)
            .set(RestOptions.BIND_PORT, "0")
            // Flink would hand larger messages over through its file server.
            .set(BlobServerOptions.OFFLOAD_MINSIZE, Integer.MAX_VALUE);
    return LocalExecutor.createWithFactory(configuration, PortlessCluster::new)
        .execute(flink.getStreamGraph(), configuration, PortlessCluster.class.getClassLoader())
        .get();
  }

  @Override
  protected Collection<? extends DispatcherResourceManagerComponent>
      createDispatcherResourceManagerComponents(
          Configuration configuration,
          RpcServiceFactory rpc,
          BlobServer files,
          HeartbeatServices heartbeats,
          DelegationTokenManager tokens,
          MetricRegistry metrics,
          MetricQueryServiceRetriever metricQueries,
          FatalErrorHandler fatalErrors)
          throws Exception {
    // Its folder stays, and so do its methods for callers in this process.
    files.close();
    Collection<? extends DispatcherResourceManagerComponent> components =
        super.createDispatcherResourceManagerComponents(
            configuration, rpc, files, heartbeats, tokens, metrics, metricQueries, fatalErrors);
    restApi.close();
    return components;
  }

  @Override
  protected DispatcherResourceManagerComponentFactory
      createDispatcherResourceManagerComponentFactory() {
    return new DefaultDispatcherResourceManagerComponentFactory(
        DefaultDispatcherRunnerFactory.createSessionRunner(SessionDispatcherFactory.INSTANCE),
        StandaloneResourceManagerFactory.getInstance(),
        restApi);
  }
}
