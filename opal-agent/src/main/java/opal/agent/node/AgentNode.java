package opal.agent.node;

import java.util.Arrays;
import opal.agent.schedule.Learner;
import opal.net.route.Probe;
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
  private final Transport transport;
  private final Clock clock;
  private final Learner learner;
  private final Probing probing;

  /** The time from a probe's sending to its resolution. */
  private final long wait;

  /** How many receivers each probe has. */
  private final int[] receivers;

  private final InFlight inFlight = new InFlight();
  private final Clock.Alarm nextSend;
  private final Clock.Alarm nextTimeout;
  private DeliverySink[] sinks = new DeliverySink[0];
  private @Nullable RoutedProbes routed;
  private boolean sending;
  private long late;

  /** An agent that has sent nothing yet. */
  public AgentNode(Transport transport, Clock clock, Learner learner, Probing probing) {
    this.transport = transport;
    this.clock = clock;
    this.learner = learner;
    this.probing = probing;
    wait = probing.timeout() + probing.reportDelay();
    receivers = learner.view().probes().stream().mapToInt(Probe::receivers).toArray();
    nextSend = clock.alarm(this::send);
    nextTimeout = clock.alarm(this::resolve);
    transport.listen(this::receive);
  }

  /** Has each resolved probe passed to a sink, after the learner has taken it. */
  public void subscribe(DeliverySink sink) {
    sinks = Arrays.copyOf(sinks, sinks.length + 1);
    sinks[sinks.length - 1] = sink;
  }

  /**
   * Has packets take the routes that the network gives them. The transport and the sinks then meet
   * the indices of {@link RoutedProbes#all}.
   */
  public void route(RoutedProbes routes) {
    routed = routes;
  }

  /** Starts sending. The agent stops the clock when its last probe is resolved. */
  public void start() {
    sending = true;
    nextSend.set(0);
  }

  /** How many packets have arrived at or after their timeout, and so counted as lost. */
  public long late() {
    return late;
  }

  private void send() {
    int probe = learner.choose(clock.now());
    if (probe == Learner.DONE) {
      sending = false;
      if (inFlight.isEmpty()) {
        clock.stop();
      }
      return;
    }
    if (inFlight.isEmpty()) {
      nextTimeout.set(wait);
    }
    int taken = routed == null ? probe : routed.taken(probe);
    transport.send(taken, inFlight.open(taken, receivers[probe], clock.now()).seq());
    nextSend.set(probing.arrivals().nextGap());
  }

  private void receive(long seq, int receiver, long time, boolean flipped) {
    Delivery delivery = inFlight.find(seq);
    if (delivery == null || time - delivery.sentAt() >= probing.timeout()) {
      late++;
    } else {
      delivery.arrive(receiver, time, flipped);
    }
  }

  private void resolve() {
    boolean wasPrecise = learner.precise();
    Delivery delivery = inFlight.oldest();
    if (routed == null) {
      learner.accept(delivery);
    } else {
      routed.resolve(delivery, learner);
    }
    for (DeliverySink sink : sinks) {
      sink.accept(delivery);
    }
    inFlight.closeOldest();
    if (!inFlight.isEmpty()) {
      // A real clock may already be past the next timeout.
      nextTimeout.set(Math.max(0, inFlight.oldest().sentAt() + wait - clock.now()));
    } else if (!sending && wasPrecise && !learner.precise()) {
      start();
    } else if (!sending) {
      clock.stop();
    }
  }
}
