package opal.scenario.cli;

import java.io.PrintStream;

/** Keeps stdout for a protocol, by sending what a plug-in prints to stderr. */
final class ReservedOutput implements AutoCloseable {
  private final PrintStream reserved = System.out;

  ReservedOutput() {
    System.setOut(System.err);
  }

  /** The process's real stdout. */
  PrintStream stream() {
    return reserved;
  }

  @Override
  public void close() {
    System.setOut(reserved);
  }
}
