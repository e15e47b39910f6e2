package opal.agent.fault;

import opal.net.internal.Require;

/**
 * Packets that all took the same one of the equal-cost paths between two nodes, it is not known
 * which.
 *
 * @param source the sender
 * @param target the receiver
 * @param sent the packets sent
 * @param received how many of them arrived
 */
public record UnroutedFlow(String source, String target, long sent, long received) {
  /**
   * Creates a flow.
   *
   * @param source the sender
   * @param target the receiver
   * @param sent the packets sent
   * @param received how many of them arrived
   * @throws IllegalArgumentException if {@code received} is negative or above {@code sent}
   */
  public UnroutedFlow {
    if (received < 0 || received > sent) {
      throw Require.refused("received", received, "from 0 to the " + sent + " sent");
    }
  }
}
