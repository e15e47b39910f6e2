package opal.agent.node;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import opal.net.host.Clock;
import opal.net.host.InBandReports;
import opal.net.packet.Flow;
import opal.net.packet.Network;
import opal.net.packet.Receiver;
import opal.net.payload.Payload;
import opal.net.route.Probe;
import opal.net.traffic.Arrivals;
import opal.sim.Simulator;
import opal.sim.Timer;
import opal.trace.Delivery;
import org.jspecify.annotations.Nullable;

/**
 * Sends probes as packets over a simulated network, one at a time and with many in flight. Every
 * record is closed one timeout and one report delay after its sending, whether or not the packet
 * arrived, so one pending event serves all the timeouts. With in-band reports a record is closed
 * when they have come instead, and abandoned if one does not.
 */
public final class SimulatedSource {
  /**
   * What is sent and when, and how long it is waited for.
   *
   * @param bytes a packet's size on the wire
   * @param payload the state that a packet sets out with, if any
   * @param arrivals the gaps between probes
   * @param timeout nanoseconds within which a probe must arrive
   * @param reportDelay nanoseconds after the timeout, or after in-band reports, at which the agent
   *     learns the outcome
   */
  public record Probing(
      int bytes, Optional<Payload> payload, Arrivals arrivals, long timeout, long reportDelay) {}

  private final AgentLoop loop;
  private final Network network;
  private final Simulator simulator;
  private final Probing probing;
  private final @Nullable Payload payload;
  private final Function<String, Clock> clocks;
  private final @Nullable InBandReports reports;

  /** The time from a probe's sending to its resolution. */
  private final long wait;

  private final Timer nextSend =
      new Timer() {
        @Override
        protected void fire() {
          sendNext();
        }
      };
  private final Timer nextTimeout =
      new Timer() {
        @Override
        protected void fire() {
          closeOldest();
        }
      };

  /** By the index of a probe or detour, its flow, which is set up when it is first sent. */
  private @Nullable Flow[] flows = {};

  private int connected;
  private boolean sending;
  private long late;

  /** A source that has sent nothing yet, on nodes that have these clocks. */
  public SimulatedSource(
      AgentLoop loop,
      Network network,
      Probing probing,
      Function<String, Clock> clocks,
      Optional<InBandReports> reports) {
    this.clocks = clocks;
    this.reports = reports.orElse(null);
    this.loop = loop;
    this.network = network;
    this.probing = probing;
    simulator = network.simulator();
    payload = probing.payload().orElse(null);
    wait = probing.timeout() + probing.reportDelay();
  }

  /** Starts sending. It stops the simulator when the last probe is resolved. */
  public void start() {
    sending = true;
    simulator.start(0, nextSend);
  }

  /** How many packets have arrived at or after their timeout, and so counted as lost. */
  public long late() {
    return late;
  }

  /** How many of the network's flows it has connected. */
  public int flows() {
    return connected;
  }

  private void sendNext() {
    boolean idle = loop.idle();
    Delivery delivery = loop.openNext(simulator.now());
    if (delivery == null) {
      sending = false;
      if (idle) {
        simulator.stop();
      }
      return;
    }
    if (idle && reports == null) {
      simulator.start(wait, nextTimeout);
    }
    if (payload != null) {
      flow(delivery.probe()).send(delivery.seq(), payload);
    } else {
      flow(delivery.probe()).send(delivery.seq());
    }
    if (reports != null) {
      awaitReports(reports, delivery);
    }
    simulator.start(probing.arrivals().nextGap(), nextSend);
  }

  private Flow flow(int probe) {
    if (probe >= flows.length) {
      flows = Arrays.copyOf(flows, 2 * probe + 1);
    }
    Flow flow = flows[probe];
    if (flow == null) {
      Probe path = loop.routes().all().get(probe);
      flow = network.connect(path, probing.bytes(), receiver(path));
      connected++;
      flows[probe] = flow;
    }
    return flow;
  }

  /**
   * A delay is what the receiver's clock reads on arrival, less what the sender's read on sending.
   */
  private Receiver receiver(Probe path) {
    Clock sender = clocks.apply(path.source());
    Clock[] ends =
        path.routes().stream().map(route -> clocks.apply(route.target())).toArray(Clock[]::new);
    if (sender.equals(Clock.EXACT) && Stream.of(ends).allMatch(Clock.EXACT::equals)) {
      return (seq, receiver, flipped) -> receive(seq, receiver, flipped, 0);
    }
    return (seq, receiver, flipped) -> {
      Delivery delivery = loop.find(seq);
      long sentAt = delivery == null ? 0 : delivery.sentAt();
      if (delivery != null) {
        delivery.stamp(sentAt + sender.error(sentAt));
      }
      receive(seq, receiver, flipped, ends[receiver].error(simulator.now()) - sender.error(sentAt));
    };
  }

  private void receive(long seq, int receiver, boolean flipped, long skew) {
    Delivery delivery = loop.find(seq);
    if (delivery == null || simulator.now() - delivery.sentAt() >= probing.timeout()) {
      late++;
    } else {
      delivery.arrive(receiver, simulator.now() + skew, flipped);
    }
  }

  private void closeOldest() {
    boolean wantsMore = loop.resolveOldest();
    Delivery next = loop.oldest();
    if (next != null) {
      simulator.start(next.sentAt() + wait - simulator.now(), nextTimeout);
    } else {
      afterLast(wantsMore);
    }
  }

  /** The receivers report at the packet's timeout, when they know whether it has come. */
  private void awaitReports(InBandReports carrier, Delivery delivery) {
    Probe path = loop.routes().all().get(delivery.probe());
    Consumer<Boolean> done =
        known -> simulator.schedule(probing.reportDelay(), () -> reported(delivery, known));
    simulator.schedule(probing.timeout(), () -> carrier.gather(path, done));
  }

  private void reported(Delivery delivery, boolean known) {
    if (known) {
      loop.close(delivery);
    } else {
      loop.abandon(delivery);
    }
    boolean wantsMore = loop.resolve();
    if (loop.idle()) {
      afterLast(wantsMore);
    }
  }

  /**
   * With no packet left in flight, ends the run if sending has ended, or else takes that up again.
   */
  private void afterLast(boolean wantsMore) {
    if (!sending && wantsMore) {
      start();
    } else if (!sending) {
      simulator.stop();
    }
  }
}
