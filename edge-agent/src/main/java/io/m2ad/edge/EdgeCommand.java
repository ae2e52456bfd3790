package io.m2ad.edge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.BadInputException;
import io.m2ad.core.Exits;
import io.m2ad.core.OpenParts;
import io.m2ad.core.Release;
import io.m2ad.core.UntilSignal;
import io.m2ad.core.monitoring.LogFormat;
import io.m2ad.core.series.Durations;
import io.m2ad.edge.input.InputSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code m2ad edge}, and the whole of the agent's own jar. */
@Command(
    name = "edge",
    description =
        "Run the agent: collect readings, make rows of them, and send the rows to the server.",
    mixinStandardHelpOptions = true,
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class EdgeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      description = "The agent's YAML file; deploy/edge-agent.yaml explains it.")
  Path config;

  @Option(
      names = "--check",
      description =
          "Try each connection, print the readings, and end. The exit code is 1 if a connection"
              + " fails, or if a reading is not understood.")
  boolean check;

  @Option(
      names = "--wait",
      paramLabel = "LENGTH",
      defaultValue = "10s",
      description = "How long --check waits for readings (default: 10s).")
  String patience;

  @Option(names = "--browse", description = "List the variables of each OPC UA server, and end.")
  boolean browse;

  public static void main(String[] args) {
    CommandLine command =
        new CommandLine(new EdgeCommand())
            .setCommandName("m2ad-edge")
            .setExpandAtFiles(false)
            .setOut(new PrintWriter(System.out, true, UTF_8))
            .setErr(new PrintWriter(System.err, true, UTF_8))
            .setExecutionExceptionHandler(
                (failure, where, parsed) -> Exits.report(failure, where.getErr()));
    command.getCommandSpec().version("m2ad " + Release.version());
    System.exit(command.execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    LogFormat.apply();
    EdgeConfig read = EdgeConfig.read(config);
    if (browse) {
      return browse(inUse(read)) ? 0 : 1;
    }
    if (check) {
      return Check.run(inUse(read), Durations.parse(patience), spec.commandLine().getOut()) ? 0 : 1;
    }
    OpenParts parts = new OpenParts();
    try (UntilSignal unused = new UntilSignal(parts::close);
        parts) {
      EdgeAgent agent =
          parts.open(() -> EdgeAgent.start(read, Clock.systemUTC()), EdgeAgent::close);
      PrintWriter progress = LogFormat.progress(spec.commandLine().getErr());
      inUse(read).inputs().forEach(input -> progress.println("following " + input.name()));
      agent.ended().join();
    }
    return 0;
  }

  /** With the server's settings, if the agent has taken any. */
  private static EdgeConfig inUse(EdgeConfig own) {
    return new StoredConfiguration(own.dataDir()).start(own).config();
  }

  private boolean browse(EdgeConfig read) {
    boolean any = false;
    boolean well = true;
    for (InputSettings input : read.inputs()) {
      try {
        if (input.browse(
            read.contextOf(input, true, Map.of()), spec.commandLine().getOut()::println)) {
          spec.commandLine().getErr().println("listed " + input.name());
          any = true;
        }
      } catch (IOException e) {
        spec.commandLine().getErr().println(input.name() + ": failed: " + e.getMessage());
        well = false;
      }
    }
    if (!any && well) {
      throw new BadInputException(
          "--browse: "
              + config
              + " has no input of the type opcua; --check shows the signals of the others");
    }
    return well;
  }
}
