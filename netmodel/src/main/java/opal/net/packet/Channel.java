package opal.net.packet;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import opal.net.internal.Require;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Draws;
import opal.sim.Simulator;
import opal.sim.Time;

/**
 * One direction of a link: a drop-tail queue, a transmitter and a wire. Loss is decided when a
 * packet reaches the far end, so a dropped packet has used the link.
 */
public final class Channel {
  private static final int FATES = Fate.values().length;

  private final Network network;
  private final Simulator simulator;
  private final Router router;
  private final DropTailQueue queue;
  private final SplittableRandom random;

  /** Packets counted by fate: the first half for probes, the second for cross traffic. */
  private final long[] counts = new long[2 * FATES];

  private Link link;
  private ErrorModel errors;
  private long delay;
  private double jitter;

  private boolean up = true;

  Channel(Network network, Router router, Link link) {
    this.network = network;
    this.router = router;
    this.link = link;
    simulator = network.simulator();
    queue = new DropTailQueue(Math.round(link.get(Attribute.QUEUE)));
    random = simulator.random("link " + link.source() + ">" + link.target());
    errors = errorModel();
    cacheDelay();
  }

  private ErrorModel errorModel() {
    double loss = link.get(Attribute.LOSS);
    if (link.get(Attribute.BURST_TIME) > 0) {
      return new TimedBursts(loss, link.get(Attribute.BURST_TIME), random);
    }
    return link.get(Attribute.BURST) > 0
        ? new GilbertElliott(loss, link.get(Attribute.BURST), random)
        : ErrorModel.bernoulli(loss, random);
  }

  private void cacheDelay() {
    delay = (long) link.get(Attribute.DELAY);
    jitter = link.get(Attribute.JITTER);
  }

  /**
   * Changes attributes from now on. A new loss or burst length restarts the error model, and
   * replaces one given to {@link #setErrorModel}.
   *
   * @param values the new values, in their attributes' units
   * @throws IllegalArgumentException if a value is out of range, or is the rate or the queue's
   *     size, which are fixed
   * @throws opal.net.input.InputException if the bursts are too short for the loss
   */
  public void set(Map<Attribute, Double> values) {
    if (values.containsKey(Attribute.RATE) || values.containsKey(Attribute.QUEUE)) {
      throw new IllegalArgumentException("a link's rate and queue cannot change");
    }
    link = link.with(values);
    errors =
        values.containsKey(Attribute.LOSS)
                || values.containsKey(Attribute.BURST)
                || values.containsKey(Attribute.BURST_TIME)
            ? errorModel()
            : errors;
    cacheDelay();
  }

  /**
   * Replaces the error model with one made from this channel's random stream.
   *
   * @param maker makes the model from that stream
   * @throws IllegalArgumentException if it returns null
   */
  public void setErrorModel(Function<RandomGenerator, ErrorModel> maker) {
    ErrorModel made = maker.apply(random);
    Require.nonNull("the maker's error model", made);
    errors = made;
  }

  /**
   * Takes the channel down or brings it up. While down it drops what it is given and what reaches
   * its far end.
   *
   * @param isUp whether the channel carries packets
   */
  public void setUp(boolean isUp) {
    if (up != isUp) {
      up = isUp;
      network.stateChanged(link, isUp);
    }
  }

  /**
   * {@return how many packets have met a fate here}
   *
   * @param probes true to count probes, false to count cross traffic
   * @param fate what became of them
   */
  public long count(boolean probes, Fate fate) {
    return counts[slot(probes, fate)];
  }

  @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
  private static int slot(boolean probes, Fate fate) {
    return (probes ? 0 : FATES) + fate.ordinal();
  }

  /** The nanoseconds that a packet of this size takes to send. */
  long transmission(int bytes) {
    return Math.round(8.0 * Time.SECOND * bytes / link.get(Attribute.RATE));
  }

  void transmit(Packet packet) {
    long now = simulator.now();
    long start = up ? queue.join(now, packet.hop.transmission) : DropTailQueue.FULL;
    if (start == DropTailQueue.FULL) {
      drop(packet, up ? Fate.QUEUE : Fate.DOWN);
      return;
    }
    if (network.observed()) {
      traceQueue(packet, start);
    }
    long flight =
        jitter == 0 ? delay : Math.max(0, delay + Math.round(jitter * Draws.normal(random)));
    simulator.start(start - now + packet.hop.transmission + flight, packet);
  }

  void arrive(Packet packet) {
    if (!up || errors.drops(simulator.now())) {
      drop(packet, up ? Fate.ERROR : Fate.DOWN);
      return;
    }
    if (packet.payload != null) {
      packet.payload = packet.payload.crossed(link, random);
    }
    recordFate(packet, PacketEvent.Kind.RECEIVE, Fate.DELIVERED);
    router.receive(packet);
  }

  private void drop(Packet packet, Fate cause) {
    recordFate(packet, PacketEvent.Kind.DROP, cause);
    router.discard(packet);
  }

  private void recordFate(Packet packet, PacketEvent.Kind kind, Fate fate) {
    counts[slot(packet.hop.flow.isProbe(), fate)]++;
    if (network.observed()) {
      network.publish(event(kind, fate, simulator.now(), packet));
    }
  }

  private void traceQueue(Packet packet, long start) {
    network.publish(event(PacketEvent.Kind.ENQUEUE, Fate.DELIVERED, simulator.now(), packet));
    PacketEvent dequeue = event(PacketEvent.Kind.DEQUEUE, Fate.DELIVERED, start, packet);
    simulator.schedule(start - simulator.now(), () -> network.publish(dequeue));
  }

  private PacketEvent event(PacketEvent.Kind kind, Fate fate, long time, Packet packet) {
    return new PacketEvent(
        kind,
        fate,
        time,
        link.source(),
        link.targetNode(),
        packet.hop.depth,
        packet.hop.flow,
        packet.seq);
  }
}
