package opal.net.packet;

/** The application that takes a flow's packets where they arrive. */
@FunctionalInterface
public interface Receiver {
  /**
   * Takes one packet, at the simulator's present time.
   *
   * @param seq the number that it was sent with
   * @param receiver the index of the route that it ends
   * @param flipped whether it was a qubit that measured 1
   */
  void receive(long seq, int receiver, boolean flipped);
}
