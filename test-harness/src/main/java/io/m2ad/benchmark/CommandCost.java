package io.m2ad.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What one run of the {@code m2ad} command costs, the start of its JVM included.
 *
 * @param mebibytes its largest resident size; NaN on a system without {@code /proc}
 */
record CommandCost(double cpuSeconds, double mebibytes) {
  /**
   * What the shell's {@code times} prints, whose last two are its children's user and system time.
   */
  private static final Pattern TIMES = Pattern.compile("(\\d+)m([\\d.]+)s (\\d+)m([\\d.]+)s\\s*$");

  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");

  static CommandCost of(Path launcher, Path log, Object... arguments) throws IOException {
    List<String> command =
        Stream.concat(
                Stream.of("sh", "-c", "\"$@\" && times", "sh", launcher), Arrays.stream(arguments))
            .map(Object::toString)
            .toList();
    Process shell =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    double peak = 0;
    try {
      while (!shell.waitFor(20, TimeUnit.MILLISECONDS)) {
        peak =
            Math.max(
                peak, shell.children().mapToDouble(CommandCost::peakMebibytes).max().orElse(0));
      }
    } catch (InterruptedException e) {
      shell.descendants().forEach(ProcessHandle::destroy);
      Thread.currentThread().interrupt();
      throw new IOException("interrupted while " + launcher + " ran", e);
    }
    Matcher times = TIMES.matcher(Files.readString(log));
    if (shell.exitValue() != 0 || !times.find()) {
      throw new IOException(launcher + " failed; its output is in " + log);
    }
    IntToDoubleFunction part = group -> Double.parseDouble(times.group(group));
    return new CommandCost(
        60 * (part.applyAsDouble(1) + part.applyAsDouble(3))
            + part.applyAsDouble(2)
            + part.applyAsDouble(4),
        peak > 0 ? peak : Double.NaN);
  }

  private static double peakMebibytes(ProcessHandle process) {
    try {
      Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
      return peak.find() ? Long.parseLong(peak.group(1)) / 1024.0 : 0;
    } catch (IOException endedOrNotLinux) {
      return 0;
    }
  }
}
