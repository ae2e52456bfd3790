package io.m2ad.edge.input;

import org.slf4j.Logger;

/** Logs the first few of a kind of trouble, and then ever fewer, with the count so far. */
public final class Complaints {
  private static final int ALL_UP_TO = 16;

  private final Logger log;
  private long count;

  public Complaints(Logger log) {
    this.log = log;
  }

  public void add(String text) {
    count++;
    if (count <= ALL_UP_TO) {
      log.warn(text);
    } else if (Long.bitCount(count) == 1) {
      log.warn("{} ({} such warnings so far; most are not shown)", text, count);
    }
  }
}
