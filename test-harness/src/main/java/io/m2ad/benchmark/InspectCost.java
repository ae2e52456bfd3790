package io.m2ad.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** What {@code m2ad inspect} costs on a year of 1,000 signals, beside other releases. */
public final class InspectCost {
  private static final int SIGNALS = 1000;
  private static final int RUNS = 3;

  private InspectCost() {}

  /** Takes this build's {@code m2ad}, a folder, and the {@code m2ad} of any other releases. */
  public static void main(String[] args) throws IOException {
    if (args.length < 2 || args[1].startsWith("-")) {
      System.err.println("Usage: benchmark inspect FOLDER [ANOTHER_M2AD...]");
      System.exit(2);
    }
    Path folder = Files.createDirectories(Path.of(args[1]));
    List<String> programs = Stream.concat(Stream.of(args[0]), Arrays.stream(args).skip(2)).toList();
    Path file = folder.resolve("year.csv");
    WideYear.write(file, SIGNALS);
    double[][] seconds = new double[programs.size()][RUNS];
    double[][] mebibytes = new double[programs.size()][RUNS];
    // In turns, so that a change in the computer's load meets them alike.
    for (int run = 0; run < RUNS; run++) {
      for (int p = 0; p < programs.size(); p++) {
        CommandCost cost =
            CommandCost.of(
                Path.of(programs.get(p)), folder.resolve("report-" + p + ".txt"), "inspect", file);
        seconds[p][run] = cost.cpuSeconds();
        mebibytes[p][run] = cost.mebibytes();
      }
    }
    System.out.println(
        "| program | CPU s: median, least, most | over the first's | resident, MiB |");
    System.out.println("| --- | --- | --- | --- |");
    for (int p = 0; p < programs.size(); p++) {
      System.out.printf(
          Locale.ROOT,
          "| %s | %.1f, %.1f, %.1f | %.1f | %,.0f |%n",
          programs.get(p),
          median(seconds[p]),
          StatUtils.min(seconds[p]),
          StatUtils.max(seconds[p]),
          median(seconds[p]) / median(seconds[0]),
          median(mebibytes[p]));
    }
  }

  private static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
