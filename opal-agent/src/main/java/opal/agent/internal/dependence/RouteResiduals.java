package opal.agent.internal.dependence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.time.Batching;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * Sums the residuals of each link's routes by batch, for a test of independence that rests on no
 * fit. In a fit, one loss on a route that was expected to have none can move a link by several
 * standard errors, just as a burst does. Here every loss counts as one, so the test keeps its level
 * however rare they are.
 */
public final class RouteResiduals {
  /**
   * How to read one route from its probe's sums.
   *
   * @param links the distinct links that it counts for
   * @param dispersion its factor on the family's variance
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared or hashed
  public record Route(
      int[] links,
      ToDoubleFunction<double[]> trials,
      ToDoubleFunction<double[]> total,
      double dispersion) {}

  /** A route with its mean and all its trials, and the last batch in which it has been met. */
  private static final class Centred {
    final Route route;
    final double mean;
    final double trials;
    int lastBatch;
    double lastTrials;

    Centred(Route route, double mean, double trials) {
      this.route = route;
      this.mean = mean;
      this.trials = trials;
    }
  }

  private final OutcomeFamily family;
  private final BatchTable table;
  private final double[] variances;
  private final double[] cumulants;
  private final double[] pairs;
  private int routes;

  /** Starts with no route. */
  public RouteResiduals(int links, OutcomeFamily family) {
    this.family = family;
    table = new BatchTable(links);
    variances = new double[links];
    cumulants = new double[links];
    pairs = new double[links];
  }

  /** The links that a route counts for. A tree's receivers share all but their last. */
  public static int[] links(ProbeSet probes, int probe, int receiver) {
    int[] crossed = probes.crossed(probe);
    return probes.get(probe).receivers() == 1
        ? distinct(crossed)
        : new int[] {crossed[probes.get(probe).lastHop(receiver)]};
  }

  /**
   * The routes in the sums of the loss model. A tree has one between each two branch points: of the
   * packets that some receiver below the first got, it loses those that none below the second got.
   */
  public static List<Route> ofLosses(ProbeSet probes, int probe) {
    Probe tree = probes.get(probe);
    int[] crossed = probes.crossed(probe);
    if (tree.receivers() == 1) {
      return List.of(losses(distinct(crossed), 0, 1));
    }
    int[] branches = new int[crossed.length];
    List<Route> routes = new ArrayList<>();
    // Hops are numbered in pre-order, so a hop with one branch goes on in the next.
    for (int hop = crossed.length - 1, end = hop; hop >= 0; hop--) {
      int parent = tree.parent(hop);
      if (parent < 0
          || tree.receiverAt(parent) >= 0
          || ++branches[parent] > 1
          || parent < hop - 1) {
        routes.add(
            losses(
                Arrays.copyOfRange(crossed, hop, end + 1), parent < 0 ? 0 : 2 + parent, 2 + hop));
        end = hop - 1;
      }
    }
    return List.copyOf(routes);
  }

  private static Route losses(int[] links, int above, int below) {
    return new Route(links, sums -> sums[above], sums -> sums[above] - sums[below], 1);
  }

  /** Each of some links once, though a round trip crosses it twice. */
  private static int[] distinct(int[] crossed) {
    int[] links = crossed.clone();
    Arrays.sort(links);
    int count = 0;
    for (int link : links) {
      if (count == 0 || links[count - 1] != link) {
        links[count++] = link;
      }
    }
    return Arrays.copyOf(links, count);
  }

  /** Adds each probe's routes in batches of time, each route taken about its own mean. */
  public RouteResiduals inTime(Batches batches, IntFunction<List<Route>> routesOf) {
    expectPairs(batches, addInTime(batches, routesOf, probe -> Double.NaN));
    return this;
  }

  /**
   * The same about each probe's fitted mean, unless that is NaN. Its own mean would hide a burst on
   * a route that was probed only during it.
   */
  public RouteResiduals inTime(
      Batches batches, IntFunction<List<Route>> routesOf, IntToDoubleFunction fitted) {
    addInTime(batches, routesOf, fitted);
    return this;
  }

  private Centred[][] addInTime(
      Batches batches, IntFunction<List<Route>> routesOf, IntToDoubleFunction fitted) {
    var centred = new Centred[batches.probes()][];
    batches.forEach((batch, probe, sums) -> {
      if (centred[probe] == null) {
        centred[probe] =
            centre(routesOf.apply(probe), batches.totals(probe), fitted.applyAsDouble(probe));
      }
      for (Centred each : centred[probe]) {
        Route route = each.route;
        double trials = route.trials.applyAsDouble(sums);
        add(
            batch,
            route.links,
            trials,
            route.total.applyAsDouble(sums),
            each.mean,
            route.dispersion);
      }
    });
    return centred;
  }

  /**
   * Works out what each link's residuals would give if each route's outcomes were shuffled. Taking
   * out a route's mean costs it something only in the batches that its trials share or adjoin. The
   * usual allowance for one mean is then off by a percent or two, which thousands of links prove.
   */
  private void expectPairs(Batches batches, Centred[][] centred) {
    batches.forEach((batch, probe, sums) -> {
      for (Centred each : centred[probe]) {
        double trials = each.route.trials.applyAsDouble(sums);
        double neighbours = each.lastBatch == table.before(batch) ? each.lastTrials : 0;
        // An event's variance, at the route's own mean, is short by one trial.
        double variance =
            family.countsEvents()
                ? family.variance(each.mean) * each.trials / Math.max(1, each.trials - 1)
                : 1;
        for (int link : each.route.links) {
          pairs[link] += variance * trials * (1 - (trials + neighbours) / each.trials);
        }
        each.lastBatch = batch;
        each.lastTrials = trials;
      }
    });
  }

  private Centred[] centre(List<Route> own, double[] totals, double fitted) {
    List<Centred> varying = new ArrayList<>();
    for (Route route : own) {
      double mean =
          !Double.isNaN(fitted)
              ? fitted
              : route.total.applyAsDouble(totals) / route.trials.applyAsDouble(totals);
      if (Double.isFinite(mean) && route.dispersion * family.variance(mean) > 0) {
        varying.add(new Centred(route, mean, route.trials.applyAsDouble(totals)));
      }
    }
    return varying.toArray(new Centred[0]);
  }

  /**
   * Adds a whole route, taken about a fitted mean, to a batch of routes. That shows bursts where
   * the evidence has no order, as events that crowd onto a few routes.
   */
  public void addWhole(int[] links, double trials, double total, double mean) {
    // Fibonacci hashing, since the routes over one link may come at regular intervals.
    int batch =
        (int) ((Integer.toUnsignedLong(routes++ * 0x9E3779B9) * Batching.PERIODS) >>> Integer.SIZE);
    if (family.variance(mean) > 0) {
      add(batch, distinct(links), trials, total, mean, 1);
    }
  }

  private void add(
      int batch, int[] links, double trials, double total, double mean, double dispersion) {
    double variance = dispersion * family.variance(mean);
    // Amounts are standardised, so that no one route outweighs the rest.
    double unit = family.countsEvents() ? 1 : Math.sqrt(variance);
    variance /= unit * unit;
    table.add(batch, links, (total - trials * mean) / unit, trials * variance);
    // Where the variance comes from the same outcomes, their squares are fixed and only their
    // products
    // vary, as if each were ±1.
    double kurtosis = family.countsEvents() || family.estimatesScale() ? -2 : family.kurtosis(mean);
    double cumulant = trials * variance * variance * kurtosis;
    for (int link : links) {
      variances[link] += trials * variance;
      cumulants[link] += cumulant;
    }
  }

  /** The dependence that the residuals show. */
  public Dependence dependence() {
    return table.dependence(
        link -> variances[link],
        link -> pairs[link],
        link -> cumulants[link] / (variances[link] * variances[link]),
        link -> family.countsEvents() ? 1 / variances[link] : 0);
  }
}
