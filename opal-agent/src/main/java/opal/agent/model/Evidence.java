package opal.agent.model;

import static opal.agent.model.Capability.READ_DELAYS;
import static opal.agent.model.Capability.USE_ANY_ROUTE;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.internal.clock.OneWaySums;
import opal.agent.internal.dependence.Batches;
import opal.agent.internal.time.Batching;
import opal.agent.internal.time.TimeCells;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.sim.Time;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.DeliverySink;

/**
 * The sufficient statistics of the resolved probes, in memory that does not grow with their number.
 * Counts are real numbers, as old evidence can be faded. It also keeps their sums over a few dozen
 * batches, from which an inference sees bursts and drift; so packets should be added in the order
 * in which they were sent. It is not safe for several threads.
 *
 * <pre>{@code
 * var evidence = new Evidence(new LossModel(), probes.all());
 * evidence.add(0, 1000, 720); // probe 0: 720 of 1,000 packets arrived
 * evidence.accept(new Delivery().start(0, 1, 1, 0)); // probe 1: one packet, lost
 * }</pre>
 */
public final class Evidence implements DeliverySink {
  /** Takes what one probe added to the evidence in one batch of consecutive packets. */
  @FunctionalInterface
  public interface BatchVisitor {
    /**
     * Takes one probe's part of a batch.
     *
     * @param batch the batch's number, from 0 for the oldest
     * @param probe the probe's index
     * @param sums as {@link #sums} lays them out, in an array that is reused
     */
    void visit(int batch, int probe, double[] sums);
  }

  private final ObservationModel model;
  private final List<Probe> probes = new ArrayList<>();
  private TimeCells cells = TimeCells.forBatches();
  private LeastDelays least = new LeastDelays();

  /** The packets and rows of totals so far, which are the cells' keys. */
  private long entries;

  /** The probes that have rows of totals, whose place among the other entries means nothing. */
  private final BitSet totalled = new BitSet();

  /**
   * Starts with no outcomes.
   *
   * @param model the model that says what to keep of each delivery
   * @param probes the probes, which are numbered from 0 in this order
   */
  public Evidence(ObservationModel model, List<Probe> probes) {
    this.model = model;
    probes.forEach(this::declare);
  }

  ObservationModel model() {
    return model;
  }

  /**
   * Adds a probe that has no outcomes yet.
   *
   * @param probe the probe
   * @return its index
   */
  public int declare(Probe probe) {
    cells.declare(model.tallySize(probe));
    probes.add(probe);
    return probes.size() - 1;
  }

  /**
   * Counts one packet. It seldom allocates.
   *
   * @param delivery the packet's outcome, which is not kept
   * @throws IllegalArgumentException if its probe is not declared, or has another number of
   *     receivers
   */
  @Override
  public void accept(Delivery delivery) {
    Require.index("delivery.probe()", delivery.probe(), probes.size());
    Arguments.receivers(delivery, probes.get(delivery.probe()).receivers());
    int probe = delivery.probe();
    cells.add(probe, entries++, 1, delivery.complete() ? 1 : 0);
    double[] tally = cells.tally(probe);
    if (tally.length > 0) {
      model.record(probes.get(probe), delivery, tally);
      if (model.measuresLatency()) {
        least.add(probe, delivery.delay(0) / Time.MILLISECOND);
      }
    }
  }

  /**
   * Adds a summary of delays. One of several packets is taken as a period, as totals are.
   *
   * @param probe the probe's index
   * @param delays those of its packets that arrived
   * @return what was added to the probe's {@link #sums}
   * @throws IllegalArgumentException if there is no such probe, or the model does not {@linkplain
   *     ObservationModel#measuresLatency measure latency}
   */
  public double[] add(int probe, Delays delays) {
    if (!model.measuresLatency()) {
      throw Require.refused("the model", model.name(), "one of latency");
    }
    double count = (double) delays.count();
    double mean = delays.mean() / Time.MILLISECOND;
    double deviation = delays.deviation() / Time.MILLISECOND;
    double squares = count * mean * mean + (count - 1) * deviation * deviation;
    double[] sums =
        ClockGraph.isOneWay(probes.get(probe))
            ? new OneWaySums(sums(probe)).ofSummary(count, mean, deviation)
            : new double[] {count, count, count, count * mean, squares};
    addPacket(probe, sums);
    if (count > 1) {
      totalled.set(probe);
    }
    least.add(probe, delays.least() / Time.MILLISECOND);
    return sums;
  }

  /** A probe's least delay in milliseconds, or NaN. */
  double leastDelay(int probe) {
    return least.of(probe);
  }

  /**
   * {@return evidence that has these least delays, but no packet yet} It serves to gather the same
   * packets in another order.
   */
  public Evidence emptied() {
    var empty = new Evidence(model, probes);
    empty.least = least.copy();
    return empty;
  }

  /**
   * Adds totals. They are enough only where the model keeps no tally, as for unicast loss. Several
   * totals of one probe are taken as successive periods, whose spread shows bursts.
   *
   * @param probe the probe's index
   * @param sent how many more packets were sent
   * @param received how many of those arrived
   * @throws IllegalArgumentException if there is no such probe, or unless 0 ≤ received ≤ sent
   * @throws InputException if the model needs each delivery, as for multicast, delay and bit flips
   */
  public void add(int probe, long sent, long received) {
    Require.index("probe", probe, probes.size());
    Require.atLeast("sent", sent, 0);
    if (received < 0 || received > sent) {
      throw Require.refused("received", received, "from 0 to the " + sent + " sent");
    }
    if (cells.tally(probe).length > 0) {
      throw new InputException(
          "the " + model.name() + " model needs a trace; counts are not enough");
    }
    if (sent > 0) {
      add(probe, new double[] {(double) sent, (double) received});
    }
  }

  /**
   * Adds the sums of some packets of a probe, as one period.
   *
   * @param probe the probe's index
   * @param sums as {@link #sums} lays them out
   * @throws IllegalArgumentException if there is no such probe, the array has another length, or it
   *     does not have 0 ≤ received ≤ sent
   */
  public void add(int probe, double[] sums) {
    addPacket(probe, sums);
    totalled.set(probe);
  }

  /**
   * Adds what one packet added to some other evidence, as {@link #accept} would have.
   *
   * @param probe the probe's index
   * @param sums as {@link #sums} lays them out
   * @throws IllegalArgumentException as {@link #add(int, double[])} does
   */
  public void addPacket(int probe, double[] sums) {
    Require.index("probe", probe, probes.size());
    Arguments.length("sums", sums.length, cells.width(probe), "sum");
    if (!(sums[1] >= 0 && sums[1] <= sums[0])) {
      throw Require.refused("received", sums[1], "from 0 to the " + sums[0] + " sent");
    }
    cells.add(probe, entries++, sums);
  }

  /**
   * {@return all that is kept of a probe, in a new array: its {@link #count}, its {@link
   * #received}, and then its {@link #tally}}
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public double[] sums(int probe) {
    Require.index("probe", probe, probes.size());
    return cells.totals(probe);
  }

  /**
   * Shows the packets in at most 128 batches, oldest first. A probe with totals is in no batch.
   *
   * @param visitor takes each probe's sums in each batch
   */
  public void forEachBatch(BatchVisitor visitor) {
    Batching.ofStream(
        cells,
        (batch, probe, sums) -> {
          if (!totalled.get(probe)) {
            visitor.visit(batch, probe, sums);
          }
        });
  }

  /**
   * {@return a probe's {@link #sums} in each of up to 32 consecutive periods of its own; none if it
   * has had only one}
   *
   * @param probe the probe's index
   */
  public double[][] periods(int probe) {
    Require.index("probe", probe, probes.size());
    return Batching.ofProbe(cells, probe);
  }

  /**
   * Whether there are packets in order or repeated totals, without which no batches can be made.
   */
  boolean hasOrder() {
    return entries > totalled.cardinality();
  }

  /** The batches of the first so many probes. */
  Batches batches(int first) {
    return new Batches(first, this::sums, visitor -> forEachBatch(visitor::visit), this::periods);
  }

  /**
   * {@return how many packets of a probe have a known outcome, after any fading}
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public double count(int probe) {
    Require.index("probe", probe, probes.size());
    return cells.sent(probe);
  }

  /**
   * {@return how many packets of a probe reached every receiver, after any fading}
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public double received(int probe) {
    Require.index("probe", probe, probes.size());
    return cells.received(probe);
  }

  /**
   * {@return one number of the model's own tally for a probe}
   *
   * @param probe the probe's index
   * @param index from 0 to below {@link ObservationModel#tallySize}
   * @throws IllegalArgumentException if either index is out of range
   */
  public double tally(int probe, int index) {
    Require.index("probe", probe, probes.size());
    Require.index("index", index, cells.tally(probe).length);
    return cells.tally(probe)[index];
  }

  /** {@return an independent copy} */
  public Evidence copy() {
    var copy = new Evidence(model, List.of());
    copy.probes.addAll(probes);
    copy.cells = cells.copy();
    copy.least = least.copy();
    copy.entries = entries;
    copy.totalled.or(totalled);
    return copy;
  }

  /** A copy in which the sums of the first so many probes have gone through linear maps. */
  Evidence mapped(int first, IntFunction<Consumer<double[]>> mapOfProbe) {
    Evidence copy = copy();
    copy.cells.map(probe -> probe < first ? mapOfProbe.apply(probe) : _ -> {});
    return copy;
  }

  /** {@return a read-only view of the probes declared so far} */
  public List<Probe> probes() {
    return Collections.unmodifiableList(probes);
  }

  /**
   * Discounts all that has been seen. A count that falls below a millionth of a packet becomes 0.
   *
   * @param factor what to multiply every count and tally by
   * @throws IllegalArgumentException if the factor is not from 0 to 1
   */
  public void fade(double factor) {
    Require.probability("factor", factor);
    cells.fade(factor);
    least.fade(factor);
  }

  /**
   * Checks that an inference can read this evidence. It must begin with the inference's probes, in
   * order, and hold the tallies that the model keeps for them. Every model's evidence counts
   * packets sent and received, so any of it serves for unicast loss, which needs no more.
   *
   * @param reader the inference's model
   * @param expected the inference's probes
   * @throws IllegalArgumentException if the evidence is of other probes, or lacks the tallies
   */
  public void requireFor(ObservationModel reader, ProbeSet expected) {
    Require.atLeast("the number of probes in evidence", probes.size(), expected.size());
    boolean carries = model.payload().isPresent();
    boolean otherOutcomes =
        (model.can(READ_DELAYS) && !reader.can(READ_DELAYS))
            || (reader.payload().isEmpty()
                ? carries
                : reader.can(USE_ANY_ROUTE)
                    && !(carries
                        && model.can(USE_ANY_ROUTE)
                        && model.measurement().equals(reader.measurement())));
    for (int m = 0; m < expected.size(); m++) {
      Probe probe = expected.get(m);
      if (!probe.routes().equals(probes.get(m).routes())) {
        throw Require.refused(
            "probe " + m + " of evidence", probes.get(m).routes(), probe.routes().toString());
      }
      int size = reader.tallySize(probe);
      if (size > 0 && (otherOutcomes || cells.tally(m).length != size)) {
        throw Require.refused("the model of evidence", model.name(), reader.name());
      }
    }
  }
}
