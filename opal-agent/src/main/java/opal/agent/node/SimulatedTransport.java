package opal.agent.node;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import opal.net.packet.Flow;
import opal.net.packet.Network;
import opal.net.packet.Receiver;
import opal.net.payload.Payload;
import opal.net.route.Probe;
import opal.sim.Simulator;
import org.jspecify.annotations.Nullable;

/**
 * Sends probes as packets over a simulated network. A probe's flow is set up when it is first sent.
 */
public final class SimulatedTransport implements Transport {
  private final Network network;
  private final List<Probe> probes;
  private final int bytes;
  private final @Nullable Payload payload;
  private @Nullable Flow[] flows;
  private @Nullable Receiver receiver;

  /**
   * Carries these probes, as packets of this size on the wire that set out with any payload. The
   * list may grow.
   */
  public SimulatedTransport(
      Network network, List<Probe> probes, int bytes, Optional<Payload> payload) {
    this.network = network;
    this.probes = probes;
    this.bytes = bytes;
    this.payload = payload.orElse(null);
    flows = new Flow[probes.size()];
  }

  @Override
  public void listen(Listener listener) {
    Simulator simulator = network.simulator();
    receiver = (seq, at, flipped) -> listener.arrived(seq, at, simulator.now(), flipped);
  }

  @Override
  public void send(int probe, long seq) {
    if (probe >= flows.length) {
      flows = Arrays.copyOf(flows, 2 * probe);
    }
    Flow flow = flows[probe];
    if (flow == null) {
      flow = network.connect(probes.get(probe), bytes, requireNonNull(receiver, "no listener"));
      flows[probe] = flow;
    }
    if (payload != null) {
      flow.send(seq, payload);
    } else {
      flow.send(seq);
    }
  }
}
