package io.m2ad.protocol;

/**
 * The names of m2ad's persistent sessions at the broker. What was queued for them is found by
 * these.
 */
public final class ClientIds {
  public static final String JOB = "m2ad-job";
  public static final String CONTROL_PLANE = "m2ad-control-plane";

  private ClientIds() {}
}
