package io.m2ad.load;

import io.m2ad.cli.runtime.Folders;
import io.m2ad.load.JobProcess.Order;
import java.io.IOException;
import java.nio.file.Path;

/** The job's rate without a broker, beside its baseline's and the bare scorer's. */
record FromMemory(Options options, PushedFleet pushed) {
  private static final String SMALL_HEAP = "768m";

  void run() throws IOException {
    Path state = pushed.savepoint();
    int assets = options.assets;
    int hours = options.hours;
    Report.table(
        "From memory",
        "run",
        "rows/s",
        "CPU µs a row",
        "checkpoint, ms: median, worst",
        "its new MiB: median, worst",
        "live heap, MiB",
        "resident, MiB");
    double baseline =
        measure(
            "baseline",
            new Job.Setup("baseline", assets, withWarmUp(hours), options.heap, state, true, null),
            hours);
    double job =
        measure(
            "job",
            new Job.Setup("job", assets, withWarmUp(hours), options.heap, state, false, null),
            hours);
    // As many rows, so that the JIT compiler has come as far.
    measure(
        "job, %,d assets".formatted(assets / 10),
        new Job.Setup(
            "tenth", assets / 10, withWarmUp(10 * hours), options.heap, null, false, null),
        10 * hours);
    measure(
        "job, heap of " + SMALL_HEAP,
        new Job.Setup("small-heap", assets, withWarmUp(hours / 3), SMALL_HEAP, state, false, null),
        hours / 3);
    Report.line(
        "bare scorer | %,.0f | | | | |",
        BareScorer.rowsPerSecond(
            Fleet.read(options.folder(), assets), withWarmUp(hours) - hours, withWarmUp(hours)));
    System.out.printf("%nThe job has %.0f %% of the baseline's rate.%n", 100 * job / baseline);
  }

  static int withWarmUp(int hours) {
    return hours + (hours + 1) / 2;
  }

  private double measure(String title, Job.Setup setup, int hours) throws IOException {
    try (Job job = new Job(options, setup)) {
      if (setup.from() == null) {
        job.order(Order.PUSH);
      }
      job.order(Order.SETTLE);
      job.order(Order.PLAY, setup.hours() - hours);
      Reading played = job.order(Order.PLAY, setup.hours());
      double rows = (double) hours * setup.assets();
      Report.line(
          "%s | %,.0f | %.0f | %s | %s | %,.0f | %,.0f",
          title,
          rows / played.seconds(),
          1e6 * played.cpuSeconds() / rows,
          Report.spread(played, Reading.Checkpoint::millis, 1),
          Report.spread(played, Reading.Checkpoint::newBytes, Report.MIB),
          job.order(Order.COLLECT).heapBytes() / Report.MIB,
          played.residentBytes() / Report.MIB);
      return rows / played.seconds();
    } finally {
      Folders.delete(options.scratch().resolve(setup.name()));
    }
  }
}
