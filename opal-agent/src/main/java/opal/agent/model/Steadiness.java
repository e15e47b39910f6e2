package opal.agent.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import opal.agent.family.Bernoulli;
import opal.agent.family.Normal;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.dependence.Batches;
import opal.agent.internal.dependence.Dependence;
import opal.agent.internal.dependence.RouteResiduals;
import opal.agent.internal.time.Batching;
import opal.agent.internal.time.TimeCells;
import opal.net.internal.Require;
import opal.net.route.ProbeSet;
import opal.trace.Delivery;
import opal.trace.DeliverySink;

/**
 * A test of stationarity and overdispersion: whether outcomes vary over time more than independent
 * draws would, as they do under bursts or drift. It is the test that {@link Diagnostics} makes, on
 * a model's {@link ObservationModel#outcome} alone. The chance of a false alarm is about 0.1% over
 * all links. Memory does not grow with the number of packets.
 *
 * <p>This is a test alone. {@link Inference#fit} makes its own, and widens the intervals by it.
 */
public final class Steadiness implements DeliverySink {
  /**
   * The link near which the model fits worst.
   *
   * @param link its index
   * @param factor by about how much intervals that rest on its routes are too narrow
   */
  public record Misfit(int link, double factor) {
    /**
     * Creates a misfit.
     *
     * @param link the link's index
     * @param factor by about how much intervals are too narrow
     * @throws IllegalArgumentException if either is negative
     */
    public Misfit {
      Require.atLeast("link", link, 0);
      if (factor < 0) {
        throw Require.refused("factor", factor, "at least 0");
      }
    }
  }

  /**
   * A probe's sums hold its sending times in place of the packets received. Then come this many for
   * each receiver: the outcomes, their total and the sum of their squares.
   */
  private static final int MOMENTS = 3;

  private final ObservationModel model;

  /**
   * The probes are indexed as they first appear, since each one's receivers are not known before.
   */
  private final TimeCells cells = TimeCells.forBatches();

  private final Map<Integer, Integer> indices = new LinkedHashMap<>();
  private long packets;
  private long latest;

  /**
   * Starts a test that has seen no packets.
   *
   * @param model the model whose {@link ObservationModel#outcome} is tested
   */
  public Steadiness(ObservationModel model) {
    this.model = model;
  }

  /**
   * Takes the next packet, in order of sending.
   *
   * @param delivery its outcome, which is not kept
   * @throws IllegalArgumentException if its probe's index is negative, or its number of receivers
   *     differs from that probe's earlier packets
   */
  @Override
  public void accept(Delivery delivery) {
    Require.atLeast("delivery.probe()", delivery.probe(), 0);
    int index =
        indices.computeIfAbsent(
            delivery.probe(),
            first -> {
              cells.declare(MOMENTS * delivery.receivers());
              return indices.size();
            });
    double[] tally = cells.tally(index);
    Arguments.receivers(delivery, tally.length / MOMENTS);
    latest = delivery.sentAt();
    cells.add(index, packets++, 1, (double) latest);
    for (int receiver = 0; receiver < delivery.receivers(); receiver++) {
      double outcome = model.outcome(delivery, receiver);
      if (!Double.isNaN(outcome)) {
        tally[MOMENTS * receiver]++;
        tally[MOMENTS * receiver + 1] += outcome;
        tally[MOMENTS * receiver + 2] += outcome * outcome;
      }
    }
  }

  /**
   * Tests the packets seen so far.
   *
   * @param probes the probes that the deliveries were of
   * @param memory the agent's time constant in nanoseconds, or {@link Forgetting#NEVER}; only the
   *     last four time constants are tested
   * @return the worst misfit, if chance cannot explain it
   * @throws IllegalArgumentException if the memory is not positive, or a probe has another number
   *     of receivers than its deliveries
   */
  public Optional<Misfit> test(ProbeSet probes, long memory) {
    Require.atLeast("memory", memory, 1);
    TimeCells recent = TimeCells.forBatches();
    for (int probe = 0; probe < probes.size(); probe++) {
      int receivers = probes.get(probe).receivers();
      int seen = indices.containsKey(probe) ? cells.width(indices.get(probe)) / MOMENTS : receivers;
      if (seen != receivers) {
        throw Require.refused(
            "probes.get(" + probe + ").receivers()", receivers, seen + ", as in its deliveries");
      }
      recent.declare(MOMENTS * receivers);
    }
    List<Integer> byIndex = List.copyOf(indices.keySet());
    Batching.ofStream(
        cells,
        (batch, index, sums) -> {
          if (byIndex.get(index) < probes.size() && latest - sums[1] / sums[0] <= 4.0 * memory) {
            recent.add(byIndex.get(index), batch, sums);
          }
        });
    var batches =
        new Batches(
            probes.size(),
            recent::totals,
            visitor -> Batching.ofStream(recent, visitor),
            probe -> Batching.ofProbe(recent, probe));
    OutcomeFamily family = model.can(Capability.READ_DELAYS) ? new Normal() : new Bernoulli();
    Dependence found =
        new RouteResiduals(probes.links(), family)
            .inTime(batches, probe -> routes(probes, probe, recent.totals(probe), family))
            .dependence();
    return found.chance() < Dependence.CLEAR
        ? Optional.of(new Misfit(found.worst(), Math.sqrt(found.ratio(found.worst()))))
        : Optional.empty();
  }

  private static List<RouteResiduals.Route> routes(
      ProbeSet probes, int probe, double[] all, OutcomeFamily family) {
    List<RouteResiduals.Route> routes = new ArrayList<>();
    for (int receiver = 0; receiver < probes.get(probe).receivers(); receiver++) {
      int at = 2 + MOMENTS * receiver;
      double mean = all[at + 1] / all[at];
      routes.add(
          new RouteResiduals.Route(
              RouteResiduals.links(probes, probe, receiver),
              sums -> sums[at],
              sums -> sums[at + 1],
              (all[at + 2] / all[at] - mean * mean) / family.variance(mean)));
    }
    return routes;
  }

  /**
   * {@return a sentence that describes a misfit}
   *
   * @param link the link's name, if it is known
   * @param factor the misfit's factor
   * @throws IllegalArgumentException if the factor is negative
   */
  public static String warning(Optional<String> link, double factor) {
    if (factor < 0) {
      throw Require.refused("factor", factor, "at least 0");
    }
    return String.format(
        Locale.ROOT,
        "the outcomes vary over time more than the model allows (bursts or drift)%s, so the"
            + " intervals are too narrow, by a factor of up to about %.1f",
        link.map(name -> ", most on routes over " + name).orElse(""),
        factor);
  }
}
