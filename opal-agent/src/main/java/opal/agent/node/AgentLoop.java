package opal.agent.node;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import opal.agent.schedule.Learner;
import opal.net.route.Probe;
import opal.trace.Delivery;
import opal.trace.DeliverySink;
import org.jspecify.annotations.Nullable;

/**
 * The agent's loop over a {@link SimulatedSource} or any {@link OutcomeSource}. It has a learner
 * choose probes until the stop rule is met, numbers their packets from 0, and keeps the records of
 * those in flight.
 *
 * <p>Outcomes are <em>resolved</em>, or given to the learner and the sinks, in the order of
 * sending. A loss is known later than an arrival, so taking them as they come would bias the
 * estimates.
 *
 * <p>One loop serves one run, on one thread. It allocates nothing for each probe.
 */
public final class AgentLoop {
  private final Learner learner;
  private final RoutedProbes routes;
  private final InFlight inFlight = new InFlight();

  /** How many receivers each probe has. */
  private final int[] receivers;

  /** By probe, the packets of the present batch that have no record yet. */
  private final int[] unsent;

  private int[] batch = new int[1];

  /** All the sinks in a chain, which compiles to less than a loop over them. */
  private @Nullable DeliverySink sinks;

  /** The unresolved packets whose outcomes will never be known, and how many there have been. */
  private final Set<Long> abandoned = new HashSet<>();

  private long unreported;

  /** A loop that has sent nothing yet. */
  public AgentLoop(Learner learner) {
    this.learner = learner;
    routes = new RoutedProbes(learner.view().probes());
    receivers = routes.all().stream().mapToInt(Probe::receivers).toArray();
    unsent = new int[receivers.length];
  }

  /** The routes that the packets take, by whose indices the records name their probes. */
  public RoutedProbes routes() {
    return routes;
  }

  /** Has each known outcome passed to a sink that keeps it, such as a trace. */
  public void record(DeliverySink sink) {
    subscribe(delivery -> {
      if (!isAbandoned(delivery)) {
        sink.accept(delivery);
      }
    });
  }

  /**
   * Has each resolved packet passed to a sink, after the learner has taken it. One that was
   * {@linkplain #abandon abandoned} has no arrival.
   */
  public void subscribe(DeliverySink sink) {
    DeliverySink earlier = sinks;
    sinks =
        earlier == null
            ? sink
            : delivery -> {
              earlier.accept(delivery);
              sink.accept(delivery);
            };
  }

  /**
   * Chooses a batch of probes, and has a source send it.
   *
   * @param now the nanoseconds since the run began
   * @param gap the nanoseconds that are expected between the batch's packets
   * @param most the size of the batch, unless the stop rule is met first
   * @return how many were chosen, which is 0 while the stop rule is met
   */
  public int send(OutcomeSource source, long now, long gap, int most) {
    int size = 0;
    while (size < most) {
      int probe = learner.choose(now + size * gap);
      if (probe == Learner.DONE) {
        break;
      }
      if (size == batch.length) {
        batch = Arrays.copyOf(batch, 2 * size);
      }
      batch[size++] = probe;
      unsent[probe]++;
    }
    if (size > 0) {
      source.send(batch, size);
    }
    for (int i = 0; i < size; i++) {
      if (unsent[batch[i]] > 0) {
        unsent[batch[i]]--;
        learner.withdraw(batch[i]);
      }
    }
    return size;
  }

  /**
   * Numbers a packet of the batch that is being sent, and returns its record, in which nothing has
   * arrived yet.
   *
   * @throws IllegalStateException if the batch has no further packet of that probe
   */
  public Delivery open(int probe, long sentAt) {
    if (unsent[probe] == 0) {
      throw new IllegalStateException("the batch has no further packet of probe " + probe);
    }
    unsent[probe]--;
    return inFlight.open(routes.taken(probe), receivers[probe], sentAt);
  }

  /**
   * Chooses one probe and opens its record, for a source that sends it at once. That is a batch of
   * one, without the cost of keeping count of what is unsent.
   *
   * @return null while the stop rule is met
   */
  public @Nullable Delivery openNext(long now) {
    int probe = learner.choose(now);
    return probe == Learner.DONE ? null : inFlight.open(routes.taken(probe), receivers[probe], now);
  }

  /** The record of a packet, or null if it is closed or was never opened. */
  public @Nullable Delivery find(long seq) {
    return inFlight.find(seq);
  }

  /** Whether every packet is resolved. */
  public boolean idle() {
    return inFlight.isEmpty();
  }

  /** The record of the oldest unresolved packet, or null if there is none. */
  public @Nullable Delivery oldest() {
    return inFlight.oldest();
  }

  /** Makes an open record final: a receiver with no arrival in it has lost the packet. */
  public void close(Delivery delivery) {
    inFlight.close(delivery.seq());
  }

  /**
   * Closes a record whose outcome the agent will never learn. The packet is paid for, but is no
   * evidence: it is neither lost nor delivered.
   */
  public void abandon(Delivery delivery) {
    delivery.start(delivery.seq(), delivery.probe(), delivery.receivers(), delivery.sentAt());
    abandoned.add(delivery.seq());
    unreported++;
    close(delivery);
  }

  /** How many records have been abandoned. */
  public long unreported() {
    return unreported;
  }

  private boolean isAbandoned(Delivery delivery) {
    return !abandoned.isEmpty() && abandoned.contains(delivery.seq());
  }

  /**
   * Resolves the closed records up to the oldest open one.
   *
   * @return whether they undid a precision that had been reached, so that there is more to send
   */
  public boolean resolve() {
    boolean wasPrecise = learner.precise();
    for (Delivery delivery = inFlight.poll(); delivery != null; delivery = inFlight.poll()) {
      if (isAbandoned(delivery)) {
        learner.setAside(routes.chosen(delivery.probe()), delivery.sentAt());
        publish(delivery);
        abandoned.remove(delivery.seq());
      } else {
        take(delivery);
      }
    }
    return wasPrecise && !learner.precise();
  }

  /**
   * Closes and resolves the oldest record, for a source that closes them only in this way.
   *
   * @return as {@link #resolve} does
   */
  public boolean resolveOldest() {
    boolean wasPrecise = learner.precise();
    take(inFlight.remove());
    return wasPrecise && !learner.precise();
  }

  private void publish(Delivery delivery) {
    if (sinks != null) {
      sinks.accept(delivery);
    }
  }

  private void take(Delivery delivery) {
    routes.resolve(delivery, learner);
    publish(delivery);
  }

  /**
   * Takes an outcome of an earlier run that this one goes on from, before anything is sent. The
   * last of them waits for {@link #resolve}.
   */
  public void restore(Delivery earlier) {
    if (learner.view().sent() == 0) {
      // A scheduler may set itself up when it sees that nothing has been sent.
      send((_, _) -> {}, 0, 0, 1);
    }
    // A learner that has reached its precision fits again whenever no probe is unresolved. So this
    // probe is counted before the previous one is resolved.
    learner.countAsSent(earlier.probe());
    resolve();
    Delivery delivery = inFlight.open(earlier.probe(), earlier.receivers(), earlier.sentAt());
    close(RoutedProbes.copy(earlier, delivery.seq(), earlier.probe(), delivery));
  }
}
