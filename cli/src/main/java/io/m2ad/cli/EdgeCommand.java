package io.m2ad.cli;

import io.m2ad.edge.EdgeAgent;
import io.m2ad.edge.EdgeConfig;
import java.nio.file.Path;
import java.time.Clock;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code m2ad edge}. */
@Command(
    name = "edge",
    description =
        "Run the edge agent: follow readings, take medians, and publish them until they are"
            + " stored.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class EdgeCommand implements Runnable {
  @Spec CommandSpec spec;

  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The agent's YAML file; deploy/edge-agent.yaml explains it.")
  Path config;

  @Override
  public void run() {
    EdgeConfig read = EdgeConfig.read(config);
    EdgeAgent agent = EdgeAgent.start(read, Clock.systemUTC());
    try (UntilSignal unused = new UntilSignal(agent::close)) {
      read.inputs()
          .forEach(input -> spec.commandLine().getErr().println("following " + input.name()));
      agent.ended().join();
    }
  }
}
