package opal.agent.model;

/** What is known of the clocks that stamp one-way probes. Round trips need only one clock. */
public enum Clocks {
  /** They agree, so a one-way delay is taken as it is. */
  SYNCHRONISED,
  /** Each monitor's has an unknown offset and a steady, unknown drift. */
  UNKNOWN
}
