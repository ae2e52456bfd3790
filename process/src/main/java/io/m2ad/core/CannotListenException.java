package io.m2ad.core;

import java.io.IOException;

/**
 * An address that cannot be had now. Unlike other bad input it may pass by itself, as when the
 * network comes up, so its exit code lets a service manager try again.
 */
public final class CannotListenException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public CannotListenException(String message, Throwable cause) {
    super(message, cause);
  }

  /** A port that another program has stays plain bad input, as a person must choose another. */
  public static BadInputException unlessInUse(String message, IOException cause) {
    return String.valueOf(cause.getMessage()).contains("in use")
        ? new BadInputException(message, cause)
        : new CannotListenException(message, cause);
  }
}
