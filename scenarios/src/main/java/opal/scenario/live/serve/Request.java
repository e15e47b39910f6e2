package opal.scenario.live.serve;

import java.util.List;

/** One line of the protocol, from the program that plays the network. */
sealed interface Request {
  /** Asks for the probes. */
  record Hello() implements Request {}

  /** Asks what to send. */
  record Next(long now, long count) implements Request {}

  /** Reports on packets. */
  record Outcomes(List<Outcome> all) implements Request {}

  /** Ends the run. */
  record Finish() implements Request {}

  /** Stands for the end of the input, which ends the run and gets no reply. */
  record End() implements Request {}

  /** A line that is no request. */
  record Invalid(String cause) implements Request {}
}
