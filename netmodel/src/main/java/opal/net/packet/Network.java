package opal.net.packet;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.sim.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * A topology brought to life on a simulator: a router per node and a channel per link direction.
 */
public final class Network {
  private final Simulator simulator;
  private final Topology topology;
  private final PacketPool pool = new PacketPool();
  private final Map<String, Router> routers = new HashMap<>();
  private final Map<List<String>, Channel> channels = new HashMap<>();
  private @Nullable Consumer<PacketEvent> observer;

  public Network(Simulator simulator, Topology topology) {
    this.simulator = simulator;
    this.topology = topology;
  }

  public Simulator simulator() {
    return simulator;
  }

  /** Sets up a route or tree for probes that take this many bytes on the wire. */
  public Flow connect(Probe probe, int bytes, Receiver application) {
    return new Flow(this, probe, bytes, true, application);
  }

  /** Sets up a route for cross traffic, which no application takes. */
  public Flow connect(Route route, int bytes) {
    return new Flow(
        this,
        new Probe(route.toString(), List.of(route)),
        bytes,
        false,
        (seq, receiver, flipped) -> {});
  }

  /** The channel from one node to another, or an {@code InputException} if there is none. */
  public Channel channel(String from, String to) {
    return channels.computeIfAbsent(
        List.of(from, to),
        ends ->
            new Channel(
                this,
                router(to),
                topology.links().get(topology.requireLink(from, to)).between(from, to)));
  }

  /**
   * The channels of the link from one node to another: both directions, unless links are directed.
   */
  public List<Channel> link(String one, String other) {
    return topology.directed()
        ? List.of(channel(one, other))
        : List.of(channel(one, other), channel(other, one));
  }

  /** Has every enqueue, dequeue, drop and receive passed to an observer. That changes no result. */
  public void subscribe(Consumer<PacketEvent> another) {
    observer = observer == null ? another : observer.andThen(another);
  }

  boolean observed() {
    return observer != null;
  }

  void publish(PacketEvent event) {
    requireNonNull(observer).accept(event);
  }

  Router router(String node) {
    return routers.computeIfAbsent(node, name -> new Router(pool));
  }
}
