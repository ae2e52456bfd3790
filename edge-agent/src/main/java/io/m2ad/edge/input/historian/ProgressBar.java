package io.m2ad.edge.input.historian;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.monitoring.LogFormat;
import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Shows a backfill: as a bar on a terminal, and elsewhere as a line now and then. */
final class ProgressBar {
  private static final int WIDTH = 20;
  private static final int LONGEST_NAME = 16;
  private static final long DRAW_EVERY_MILLIS = 200;
  private static final long LINE_EVERY_MILLIS = 30_000;

  private final String name;
  private final PrintWriter out;
  private final boolean terminal;
  private @Nullable Progress first;
  private long beganAt;
  private long dueAt;
  private long readings;
  private int drawn;

  ProgressBar(String name, PrintWriter out, boolean terminal) {
    this.name = name;
    this.out = out;
    this.terminal = terminal;
  }

  static ProgressBar onStandardError(String name) {
    return new ProgressBar(
        name,
        LogFormat.progress(new PrintWriter(System.err, true, UTF_8)),
        !LogFormat.isJson() && isTerminal());
  }

  /** Java 22 to 24 have a console even in a pipe, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null
          && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  /** {@code progress} is null once the input has reached the present. */
  void show(@Nullable Progress progress, int newReadings, long steadyMillis) {
    if (first == null) {
      if (progress == null) {
        return;
      }
      first = progress;
      beganAt = steadyMillis;
      dueAt = steadyMillis;
      readings = 0;
    }
    readings += newReadings;
    if (progress == null) {
      first = null;
      draw("");
      out.println(
          "%s: history is filled in: %d readings in %s"
              .formatted(name, readings, inWords(steadyMillis - beganAt)));
    } else if (steadyMillis >= dueAt) {
      dueAt = steadyMillis + (terminal ? DRAW_EVERY_MILLIS : LINE_EVERY_MILLIS);
      String place =
          "at "
              + Progress.dateOf(progress.at())
              + timeLeft(first, progress, steadyMillis - beganAt);
      if (terminal) {
        int done = (int) (WIDTH * progress.share());
        draw(
            "%s [%s%s] %3d %% %s"
                .formatted(
                    name.substring(0, Math.min(name.length(), LONGEST_NAME)),
                    "#".repeat(done),
                    ".".repeat(WIDTH - done),
                    progress.percent(),
                    place));
      } else {
        out.println("%s: %s, %s".formatted(name, progress.inWords(), place));
      }
    }
  }

  /** The cursor goes back to the start, so that a line of the log or another bar overwrites it. */
  private void draw(String line) {
    if (terminal) {
      out.print(line + " ".repeat(Math.max(0, drawn - line.length())) + "\r");
      out.flush();
      drawn = line.length();
    }
  }

  private static String timeLeft(Progress first, Progress now, long millis) {
    double gained = now.share() - first.share();
    return gained <= 0 || millis < 2000
        ? ""
        : ", " + inWords((long) (millis / gained * (1 - now.share()))) + " left";
  }

  private static String inWords(long millis) {
    Duration length = Duration.ofMillis(millis);
    return length.toHours() >= 2
        ? length.toHours() + " h"
        : length.toMinutes() >= 2 ? length.toMinutes() + " min" : length.toSeconds() + " s";
  }
}
