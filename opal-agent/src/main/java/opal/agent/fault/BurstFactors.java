package opal.agent.fault;

import java.util.Arrays;
import java.util.List;
import opal.agent.model.Evidence;

/**
 * How much more each link's losses vary than independent ones would. Dividing counts by that makes
 * a burst count as about one loss, which is all that it says about how often the link fails.
 *
 * <p>Each loss is shared among its route's links by their values. A link's share is then compared
 * with what is expected in cells: routes, batches in time, and each probe's own periods. Losses
 * that crowd into a few cells are bursts.
 */
final class BurstFactors {
  /** The standard errors by which the whole network, or else one link, must show crowding. */
  private static final double NETWORK_EVIDENCE = 4;

  private static final double LINK_EVIDENCE = 6;

  /** A link's own factor and the network's count equally once it has had this many bursts. */
  private static final double OWN_BURSTS = 5;

  /** Bursts may outlast a batch, so batches are also taken this many at a time. */
  private static final int COARSE = 8;

  private final List<RouteCount> routes;
  private final double[] values;
  private final double[] attenuations;
  private final double[] losses;
  private final double[] events;
  private final double[] own;
  private boolean networkWide;

  /** Takes the routes themselves as cells, at each link's attenuation. */
  BurstFactors(List<RouteCount> routes, double[] values) {
    this.routes = routes;
    this.values = values;
    attenuations = routes.stream().mapToDouble(route -> route.attenuation(values)).toArray();
    losses = Arrays.stream(attenuations).map(RouteCount::loss).toArray();
    events = new double[values.length];
    own = new double[values.length];
    Arrays.fill(own, 1);
    var cells = new Cells();
    for (int route = 0; route < routes.size(); route++) {
      RouteCount count = routes.get(route);
      cells.add(route, count.sent(), count.lost(), losses[route]);
      cells.close();
      for (int link : count.links()) {
        events[link] += count.lost() > 0 ? count.lost() * values[link] / attenuations[route] : 0;
      }
    }
    cells.judge();
  }

  /** Also takes the batches and periods of the evidence as cells. */
  BurstFactors over(ObservedRoutes observed, Evidence evidence) {
    for (int joined : new int[] {1, COARSE}) {
      var cells = new Cells();
      int[] open = {0};
      evidence.forEachBatch(
          (batch, probe, sums) -> {
            if (batch / joined != open[0]) {
              cells.close();
            }
            open[0] = batch / joined;
            add(cells, observed, probe, sums);
          });
      cells.close();
      cells.judge();
    }
    var cells = new Cells();
    for (int probe = 0; probe < observed.first.length - 1; probe++) {
      for (double[] sums : evidence.periods(probe)) {
        add(cells, observed, probe, sums);
        cells.close();
      }
    }
    cells.judge();
    return this;
  }

  private void add(Cells cells, ObservedRoutes observed, int probe, double[] sums) {
    for (int route = observed.first[probe]; route < observed.first[probe + 1]; route++) {
      ObservedRoutes.Source source = observed.sources.get(route);
      cells.add(route, source.sent(sums), source.lost(sums), losses[route]);
    }
  }

  /** The losses per burst over the network, where it shows bursts as a whole; otherwise 1. */
  double typical() {
    double all = 0;
    double bursts = 0;
    for (int link = 0; link < own.length; link++) {
      all += events[link];
      bursts += events[link] / own[link];
    }
    return networkWide && bursts > 0 ? all / bursts : 1;
  }

  /** The routes, each discounted by its links' factors, in proportion to their loss. */
  List<RouteCount> discounted() {
    double typical = typical();
    double[] weighted = new double[own.length];
    double[] weights = new double[own.length];
    for (int link = 0; link < own.length; link++) {
      double bursts = events[link] / own[link];
      double factor =
          Math.max(own[link], (bursts * own[link] + OWN_BURSTS * typical) / (bursts + OWN_BURSTS));
      weights[link] = values[link] + 1e-12;
      weighted[link] = weights[link] * factor;
    }
    return routes.stream()
        .map(
            route ->
                route.discounted(
                    RouteCount.sum(route.links(), weighted)
                        / RouteCount.sum(route.links(), weights)))
        .toList();
  }

  /** One way of cutting the packets into cells. All its arrays are by link. */
  private final class Cells {
    /**
     * In the open cell: the losses above those expected, their variance, and what single losses add
     * to the square.
     */
    private final double[] surplus = new double[values.length];

    private final double[] variance = new double[values.length];
    private final double[] singles = new double[values.length];
    private final int[] touched = new int[values.length];
    private int touchedCount;

    /** All 0, except while a route is being added. */
    private final int[] crossings = new int[values.length];

    /**
     * Over the closed cells: the squares that pairs of losses explain, the variances, and the
     * variances' squares.
     */
    private final double[] crowding = new double[values.length];

    private final double[] variances = new double[values.length];
    private final double[] squares = new double[values.length];

    void add(int route, double sent, double lost, double loss) {
      if (!(sent * loss * (1 - loss) > 1e-12)) {
        return;
      }
      // A round trip crosses a link twice, and the link's share is that of both crossings.
      for (int link : routes.get(route).links()) {
        crossings[link]++;
      }
      for (int link : routes.get(route).links()) {
        double share = crossings[link] * values[link] / attenuations[route];
        crossings[link] = 0;
        if (share < 1e-3) {
          continue;
        }
        if (variance[link] == 0) {
          touched[touchedCount++] = link;
        }
        surplus[link] += share * (lost - sent * loss);
        variance[link] += share * share * sent * loss * (1 - loss);
        singles[link] +=
            share * share * (lost * (1 - loss) * (1 - loss) + (sent - lost) * loss * loss);
      }
    }

    void close() {
      while (touchedCount > 0) {
        int link = touched[--touchedCount];
        crowding[link] += surplus[link] * surplus[link] - singles[link];
        variances[link] += variance[link];
        squares[link] += variance[link] * variance[link];
        surplus[link] = 0;
        variance[link] = 0;
        singles[link] = 0;
      }
    }

    void judge() {
      boolean shown =
          Arrays.stream(crowding).sum()
              > NETWORK_EVIDENCE * Math.sqrt(2 * Arrays.stream(squares).sum());
      networkWide |= shown;
      for (int link = 0; link < own.length; link++) {
        if (variances[link] > 0
            && (shown || crowding[link] > LINK_EVIDENCE * Math.sqrt(2 * squares[link]))) {
          // No burst is larger than all the losses put down to the link. A larger ratio comes from
          // its neighbours' bursts.
          own[link] =
              Math.max(own[link], Math.min(events[link], 1 + crowding[link] / variances[link]));
        }
      }
    }
  }
}
