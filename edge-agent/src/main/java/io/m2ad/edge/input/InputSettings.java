package io.m2ad.edge.input;

/** One entry under {@code inputs} in the agent's file. */
public interface InputSettings {
  /** Tells this input from the others, in the log and across restarts. */
  String name();

  String asset();

  /** Opens the input at a position that it gave earlier, or at its start if that is empty. */
  Input open(byte[] position);
}
