package io.m2ad.edge.input.historian;

import java.io.IOException;

/** A historian that can be asked for a span's rows. It connects when it is first asked. */
public interface Source extends AutoCloseable {
  /**
   * Gives all rows of {@link Answer#asked} to the answer, in any order.
   *
   * @throws IOException with words for the user; none of the rows count then
   */
  void read(Answer answer) throws IOException, InterruptedException;

  /** Another thread may call this during a read, to end it. */
  @Override
  void close();
}
