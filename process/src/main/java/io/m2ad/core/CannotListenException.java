package io.m2ad.core;

/**
 * An address or a port that cannot be had now. Unlike other bad input it may pass by itself, as
 * when the network comes up, so its exit code lets a service manager try again.
 */
public final class CannotListenException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public CannotListenException(String message, Throwable cause) {
    super(message, cause);
  }
}
