package opal.net.host;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import opal.net.app.Application;
import opal.net.app.Message;
import opal.net.app.Node;
import opal.net.internal.Require;
import opal.net.packet.Flow;
import opal.net.packet.Receiver;
import opal.net.payload.Payload;
import opal.net.topology.Link;
import opal.sim.Simulator;
import opal.sim.Time;
import org.jspecify.annotations.Nullable;

/** One application on one node, with its flows to other nodes. */
public final class Endpoint implements Node {
  /**
   * An application that is called more often than this within a simulated millisecond is taken to
   * be in an endless loop. A link of 100 Gbit/s carries a fifth as many small packets.
   */
  private static final int MOST_CALLS = 1_000_000;

  /** A message on its way: to the endpoint that it answers, or else to a port. */
  private record Envelope(
      Endpoint from,
      @Nullable Endpoint to,
      int port,
      int bytes,
      @Nullable Object content,
      long sentAt)
      implements Message, Payload {
    @Override
    public String sender() {
      return from.node;
    }

    @Override
    public Payload crossed(Link link, RandomGenerator random) {
      return this;
    }

    @Override
    public boolean read() {
      return false;
    }

    @Override
    public String toString() {
      return bytes + " bytes from " + sender() + ": " + content;
    }
  }

  /** The flow to one node. It is set up for each size of packet on first use. */
  private final class Peer implements Receiver {
    final String target;
    final Map<Integer, Endpoint> ports;
    final Map<Integer, Flow> bySize = new HashMap<>();
    @Nullable Flow latest;
    long sent;
    long delivered;
    long deliveredBytes;

    Peer(String target) {
      this.target = target;
      ports = hosts.ports(target);
    }

    void send(Envelope envelope) {
      if (envelope.bytes < 1 || envelope.bytes > LARGEST_PACKET) {
        throw Require.refused("bytes", envelope.bytes, "from 1 to " + LARGEST_PACKET);
      }
      if (target.equals(node)) {
        simulator.schedule(0, () -> receivePayload(0, 0, envelope));
      } else {
        flow(envelope.bytes).send(sent, envelope);
      }
      sent++;
    }

    Flow flow(int bytes) {
      Flow flow = latest == null ? hosts.connect(paths.apply(target), bytes, this) : latest;
      if (flow.bytes() != bytes) {
        bySize.putIfAbsent(flow.bytes(), flow);
        flow = bySize.computeIfAbsent(bytes, flow::resized);
      }
      latest = flow;
      return flow;
    }

    @Override
    public void receive(long seq, int receiver, boolean flipped) {
      throw new AssertionError("every packet of an application has an envelope");
    }

    @Override
    public void receivePayload(long seq, int receiver, Payload payload) {
      var envelope = (Envelope) payload;
      delivered++;
      deliveredBytes += envelope.bytes;
      Endpoint taker = envelope.to != null ? envelope.to : ports.get(envelope.port);
      if (taker != null && taker.isCalled()) {
        taker.application.receive(taker, envelope);
      }
    }
  }

  private final Hosts hosts;
  private final Simulator simulator;
  private final String node;
  private final String name;
  private final Application application;
  private final Function<String, FlowPath> paths;
  private final Clock clock;
  private final RandomGenerator random;
  private final Map<String, Peer> peers = new LinkedHashMap<>();
  private @Nullable Peer lastPeer;
  private Executor timers = Runnable::run;
  private boolean running;
  private long startedAt;
  private long stoppedAt;

  /** The calls that have been made since a time less than a millisecond ago. */
  private int calls;

  private long callsSince;

  /** Takes the application's number among those of its name on its node. */
  Endpoint(
      Hosts hosts,
      String node,
      String name,
      int number,
      Application application,
      Function<String, FlowPath> paths,
      Clock clock) {
    this.hosts = hosts;
    this.node = node;
    this.name = name;
    this.application = application;
    this.paths = paths;
    this.clock = clock;
    simulator = hosts.network.simulator();
    random = simulator.random("application " + name + " " + node + " " + number);
  }

  /** Has the actions of the application's timers run by another, such as a guard. */
  public void runTimersWith(Executor executor) {
    timers = executor;
  }

  void start() {
    running = true;
    startedAt = now();
    application.start(this);
  }

  void stop() {
    if (running) {
      application.stop(this);
      running = false;
      stoppedAt = now();
      hosts.ports(node).values().removeIf(this::equals);
    }
  }

  /** Whether the application is to be called now, as it runs. */
  private boolean isCalled() {
    if (now() - callsSince >= Time.MILLISECOND) {
      callsSince = now();
      calls = 0;
    }
    if (++calls > MOST_CALLS) {
      throw new IllegalStateException(
          "the application "
              + name
              + " on "
              + node
              + " was called a million times in one simulated millisecond; a timer's delay is in"
              + " nanoseconds, and must let time pass");
    }
    return running;
  }

  void forgetRoutes() {
    for (Peer peer : peers.values()) {
      peer.bySize.clear();
      peer.latest = null;
    }
  }

  /** What it has sent to each node, in the order of their first packets. */
  public List<FlowTotals> totals() {
    long active = (running ? now() : stoppedAt) - startedAt;
    return peers.values().stream()
        .map(peer ->
            new FlowTotals(
                node,
                peer.target,
                name,
                peer.sent,
                peer.delivered,
                FlowTotals.rate(peer.deliveredBytes, active)))
        .toList();
  }

  @Override
  public String name() {
    return node;
  }

  @Override
  public long now() {
    return simulator.now();
  }

  @Override
  public long clock() {
    return now() + clock.error(now());
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public boolean inReferenceRun() {
    return hosts.reference;
  }

  @Override
  public void listen(int port) {
    Require.atLeast("port", port, 0);
    Endpoint other = hosts.ports(node).putIfAbsent(port, this);
    if (other != null && !equals(other)) {
      throw new IllegalArgumentException(
          other.name + " already listens on port " + port + " of " + node);
    }
  }

  @Override
  public void send(String to, int port, int bytes, @Nullable Object content) {
    Require.nonNull("to", to);
    peer(to).send(new Envelope(this, null, port, bytes, content, clock()));
  }

  @Override
  public void reply(Message to, int bytes, @Nullable Object content) {
    if (!(to instanceof Envelope received && received.from.hosts.equals(hosts))) {
      throw new IllegalArgumentException("a reply must be to a message received in this run");
    }
    peer(received.sender()).send(new Envelope(this, received.from, 0, bytes, content, clock()));
  }

  private Peer peer(String target) {
    if (lastPeer == null || !lastPeer.target.equals(target)) {
      lastPeer = peers.computeIfAbsent(target, Peer::new);
    }
    return lastPeer;
  }

  @Override
  public long schedule(long delay, Runnable action) {
    Require.nonNull("action", action);
    return simulator.schedule(
        delay,
        () -> {
          if (isCalled()) {
            timers.execute(action);
          }
        });
  }

  @Override
  public boolean cancel(long timer) {
    return simulator.cancel(timer);
  }
}
