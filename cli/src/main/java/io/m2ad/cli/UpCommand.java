package io.m2ad.cli;

import io.m2ad.cli.runtime.Endpoints;
import io.m2ad.cli.runtime.LocalSystem;
import io.m2ad.core.OpenParts;
import io.m2ad.core.UntilSignal;
import io.m2ad.core.monitoring.LogFormat;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code m2ad up}. */
@Command(
    name = "up",
    description = "Run the broker, the job and the control plane on this machine, until Ctrl-C.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class UpCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ServerOptions server;

  @Override
  public Integer call() throws IOException, InterruptedException {
    LogFormat.apply();
    Path folder = Objects.requireNonNullElse(server.dataDir, Path.of("m2ad-data"));
    Endpoints endpoints = server.endpoints(false);
    PrintWriter progress = LogFormat.progress(spec.commandLine().getErr());
    OpenParts parts = new OpenParts();
    try (UntilSignal unused = new UntilSignal(parts::close);
        parts) {
      LocalSystem system =
          parts.open(() -> new LocalSystem(folder, endpoints, progress), LocalSystem::close);
      system.start();
      spec.commandLine().getOut().println(system.readyLine());
      system.awaitClose();
    }
    return 0;
  }
}
