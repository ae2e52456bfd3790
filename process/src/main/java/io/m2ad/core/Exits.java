package io.m2ad.core;

import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** How a command ends after a failure. */
public final class Exits {
  public static final int BAD_INPUT = 2;

  private Exits() {}

  /** Gives the exit code. A stack trace is for a fault in m2ad itself, and for nothing else. */
  public static int report(Exception failure, PrintWriter err) {
    if (failure instanceof BadInputException || failure instanceof IOException) {
      err.println("m2ad: " + failure.getMessage());
    } else {
      err.println("m2ad: an internal fault; please report it with these lines");
      failure.printStackTrace(err);
    }
    return failure instanceof BadInputException && !mayPass(failure) ? BAD_INPUT : 1;
  }

  /** A fault that is given its place is wrapped in another. */
  private static boolean mayPass(@Nullable Throwable failure) {
    return failure instanceof CannotListenException
        || (failure != null && mayPass(failure.getCause()));
  }
}
