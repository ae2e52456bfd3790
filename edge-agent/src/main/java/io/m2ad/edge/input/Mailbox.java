package io.m2ad.edge.input;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Holds what a connection's threads receive until the agent polls. When it is full, they wait. */
public final class Mailbox {
  private static final int MOST_READINGS = 200_000;
  private static final int MOST_FAULTS = 1000;

  private List<Reading> readings = new ArrayList<>();
  private List<String> faults = new ArrayList<>();
  private boolean closed;

  public synchronized void add(Reading reading) {
    try {
      while (readings.size() >= MOST_READINGS && !closed) {
        wait();
      }
    } catch (InterruptedException connectionEnded) {
      Thread.currentThread().interrupt();
    }
    if (!closed) {
      readings.add(reading);
    }
  }

  /** The values of these signals no longer hold. */
  public void end(Collection<Target> targets) {
    targets.forEach(target -> add(Reading.end(target)));
  }

  public synchronized void fault(String what) {
    if (faults.size() < MOST_FAULTS) {
      faults.add(what);
    }
  }

  public void drainTo(Input.Listener listener) {
    List<Reading> taken;
    List<String> found;
    synchronized (this) {
      taken = readings;
      found = faults;
      readings = new ArrayList<>();
      faults = new ArrayList<>();
      notifyAll();
    }
    taken.forEach(listener::reading);
    found.forEach(listener::fault);
  }

  /** Lets a waiting thread go. */
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
