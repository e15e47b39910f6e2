package opal.net.packet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import opal.net.route.Probe;
import opal.net.topology.Topology;
import opal.sim.Simulator;

/**
 * A topology brought to life on a simulator: a router per node and a channel per link direction.
 */
public final class Network {
  private final Simulator simulator;
  private final Topology topology;
  private final PacketPool pool = new PacketPool();
  private final Map<String, Router> routers = new HashMap<>();
  private final Map<List<String>, Channel> channels = new HashMap<>();

  public Network(Simulator simulator, Topology topology) {
    this.simulator = simulator;
    this.topology = topology;
  }

  public Simulator simulator() {
    return simulator;
  }

  /** Sets up a route or tree for packets that take this many bytes on the wire. */
  public Flow connect(Probe probe, int bytes, Receiver application) {
    return new Flow(this, probe, bytes, application);
  }

  Router router(String node) {
    return routers.computeIfAbsent(node, name -> new Router(pool));
  }

  Channel channel(String from, String to) {
    return channels.computeIfAbsent(
        List.of(from, to),
        ends ->
            new Channel(
                simulator,
                pool,
                router(to),
                topology.links().get(topology.requireLink(from, to)).between(from, to)));
  }
}
