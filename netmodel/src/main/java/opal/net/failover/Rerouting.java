package opal.net.failover;

import java.util.BitSet;
import java.util.function.Consumer;
import opal.net.packet.Network;
import opal.net.topology.Link;
import opal.sim.Simulator;

/**
 * A routing protocol that converges in a fixed time: the routes in force avoid the links that were
 * down that long ago. An undirected link is avoided while either of its channels is down.
 */
public final class Rerouting {
  private final Simulator simulator;
  private final Detours detours;
  private final long delay;
  private final Consumer<Detours> follower;
  private final int[] downChannels;
  private final BitSet down = new BitSet();

  private Rerouting(Simulator simulator, Detours detours, long delay, Consumer<Detours> follower) {
    this.simulator = simulator;
    this.detours = detours;
    this.delay = delay;
    this.follower = follower;
    downChannels = new int[detours.topology().links().size()];
  }

  /**
   * Starts the protocol.
   *
   * @param network a network in which no channel is down yet
   * @param detours the routes on its topology
   * @param delay the time to converge, in nanoseconds
   * @param follower is told of the new routes whenever they come into force
   */
  public static void install(
      Network network, Detours detours, long delay, Consumer<Detours> follower) {
    network.watchChannels(new Rerouting(network.simulator(), detours, delay, follower)::hear);
  }

  private void hear(Link direction, boolean up) {
    int link = detours.topology().requireLink(direction.source(), direction.target());
    downChannels[link] += up ? -1 : 1;
    if (down.get(link) != (downChannels[link] > 0)) {
      down.flip(link);
      Detours next = detours.avoiding(down);
      simulator.schedule(delay, () -> follower.accept(next));
    }
  }
}
