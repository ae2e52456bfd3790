package io.m2ad.cli.runtime;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The short programs that need the control plane's drivers and schema, or the job's Flink. */
public final class Tools {
  private Tools() {}

  public static ProcessBuilder move(Path folder) throws IOException {
    return ofControlPlane("io.m2ad.control.store.Move", folder);
  }

  public static ProcessBuilder replay(Path folder) throws IOException {
    return ofControlPlane("io.m2ad.control.backup.Replay", folder);
  }

  public static ProcessBuilder databaseExport(Path... arguments) throws IOException {
    return ofControlPlane("io.m2ad.control.backup.DatabaseExport", arguments);
  }

  public static ProcessBuilder stateExport(Path job, Path savepoint) throws IOException {
    return java(
        Stream.of(),
        Stream.of(Installation.part("job")),
        "io.m2ad.job.StateExport",
        job,
        savepoint);
  }

  public static ProcessBuilder stateReset(Path job) throws IOException {
    return java(Stream.of(), Stream.of(Installation.part("job")), "io.m2ad.job.StateReset", job);
  }

  private static ProcessBuilder ofControlPlane(String main, Path... arguments) throws IOException {
    return java(
        Stream.of("-Djava.util.logging.manager=org.jboss.logmanager.LogManager"),
        Stream.of("app", "lib/main", "lib/boot").map(Installation.part("control-plane")::resolve),
        main,
        arguments);
  }

  private static ProcessBuilder java(
      Stream<String> options, Stream<Path> folders, String main, Path... arguments) {
    String classPath =
        folders
            .map(jars -> jars + File.separator + "*")
            .collect(Collectors.joining(File.pathSeparator));
    return new ProcessBuilder(
        Stream.of(
                Stream.of(Installation.JAVA, "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
                Installation.ALLOWED.stream(),
                options,
                Stream.of("-cp", classPath, main),
                Stream.of(arguments).map(path -> path.toAbsolutePath().toString()))
            .flatMap(words -> words)
            .toList());
  }
}
