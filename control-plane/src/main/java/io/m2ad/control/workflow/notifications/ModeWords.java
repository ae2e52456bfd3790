package io.m2ad.control.workflow.notifications;

import org.jspecify.annotations.Nullable;

/** Operating modes in plain words, for pages and notifications alike. */
public final class ModeWords {
  private ModeWords() {}

  /**
   * What follows "the machine was", such as "running at light load". {@code name} is a person's.
   */
  public static String of(String mode, @Nullable String name) {
    if (name != null) {
      return "in the mode “%s”".formatted(name);
    }
    return (mode.endsWith("-load") ? "running at " : "") + mode.replace('-', ' ');
  }
}
