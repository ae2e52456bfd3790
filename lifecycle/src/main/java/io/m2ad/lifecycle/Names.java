package io.m2ad.lifecycle;

import java.util.Collection;
import java.util.stream.Collectors;

/** Words lists of signals for the reasons that people read. */
public final class Names {
  private static final int MOST_LISTED = 5;

  private Names() {}

  public static String list(Collection<String> names) {
    String listed = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return names.size() <= MOST_LISTED
        ? listed
        : listed + " and " + (names.size() - MOST_LISTED) + " more";
  }
}
