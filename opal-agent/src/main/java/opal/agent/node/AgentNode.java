package opal.agent.node;

import java.util.Arrays;
import java.util.List;
import opal.agent.schedule.Learner;
import opal.net.packet.Flow;
import opal.net.packet.Network;
import opal.net.packet.Receiver;
import opal.net.route.Probe;
import opal.sim.Event;
import opal.sim.Simulator;
import opal.trace.Delivery;
import opal.trace.DeliverySink;
import org.jspecify.annotations.Nullable;

/**
 * Sends a learner's probes in event time, with many in flight. Every probe is resolved one timeout
 * and one report delay after it was sent, whether or not it arrived: taking successes as they come
 * and losses only at the timeout would bias the estimates. So probes resolve in order, and one
 * pending event serves all the timeouts.
 */
public final class AgentNode {
  private final Network network;
  private final Simulator simulator;
  private final Learner learner;
  private final Probing probing;

  /** The time from a probe's sending to its resolution. */
  private final long wait;

  private final List<Probe> probes;
  private final @Nullable Flow[] flows;
  private final InFlight inFlight = new InFlight();
  private final Event send = this::send;
  private final Event resolve = this::resolve;
  private final Receiver receiver = this::receive;
  private DeliverySink[] sinks = new DeliverySink[0];
  private boolean sending;
  private long late;

  public AgentNode(Network network, Learner learner, Probing probing) {
    this.network = network;
    this.learner = learner;
    this.probing = probing;
    wait = probing.timeout() + probing.reportDelay();
    simulator = network.simulator();
    probes = learner.view().probes();
    flows = new Flow[probes.size()];
  }

  /** Has each resolved probe passed to a sink, after the learner has taken it. */
  public void subscribe(DeliverySink sink) {
    sinks = Arrays.copyOf(sinks, sinks.length + 1);
    sinks[sinks.length - 1] = sink;
  }

  /** Starts sending. The agent stops the simulator when its last probe is resolved. */
  public void start() {
    sending = true;
    simulator.schedule(0, send);
  }

  /** How many packets have arrived at or after their timeout, and so counted as lost. */
  public long late() {
    return late;
  }

  private void send() {
    int probe = learner.choose(simulator.now());
    if (probe == Learner.DONE) {
      sending = false;
      if (inFlight.isEmpty()) {
        simulator.stop();
      }
      return;
    }
    if (inFlight.isEmpty()) {
      simulator.schedule(wait, resolve);
    }
    Flow flow = flows[probe];
    if (flow == null) {
      flow = network.connect(probes.get(probe), probing.bytes(), receiver);
      flows[probe] = flow;
    }
    long seq = inFlight.open(probe, probes.get(probe).receivers(), simulator.now()).seq();
    if (probing.qubits()) {
      flow.sendQubit(seq);
    } else {
      flow.send(seq);
    }
    simulator.schedule(probing.arrivals().nextGap(), send);
  }

  private void receive(long seq, int at, boolean flipped) {
    Delivery delivery = inFlight.find(seq);
    if (delivery == null || simulator.now() - delivery.sentAt() >= probing.timeout()) {
      late++;
    } else {
      delivery.arrive(at, simulator.now(), flipped);
    }
  }

  private void resolve() {
    boolean wasPrecise = learner.precise();
    Delivery delivery = inFlight.oldest();
    learner.accept(delivery);
    for (DeliverySink sink : sinks) {
      sink.accept(delivery);
    }
    inFlight.closeOldest();
    if (!inFlight.isEmpty()) {
      simulator.schedule(inFlight.oldest().sentAt() + wait - simulator.now(), resolve);
    } else if (!sending && wasPrecise && !learner.precise()) {
      start();
    } else if (!sending) {
      simulator.stop();
    }
  }
}
