package opal.agent.model.loss;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.linear.ConnectedComponents;
import opal.agent.model.ClosedForm;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.agent.model.Planner;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The closed forms for a basis of unicast probes. The D-optimum is uniform. The A-optimum gives
 * probe m a share in proportion to √(cost · A), where A = (1 − ν)/ν · Σ w μ² κ² over the links.
 * Here ν is the route's delivery rate, μ a link's, w the link's weight, and κ the inverse of the
 * routing matrix.
 */
final class BasisAllocation implements ClosedForm {
  /**
   * Planning assumes that every route delivers at least this fraction. Otherwise a dead route would
   * attract ever more of the probes.
   */
  private static final double LEAST_ROUTE_DELIVERY = 0.002;

  private final ProbeSet probes;
  private final Learnable learnable;
  private final Goal goal;
  private final int size;
  private final int[] links;
  private final boolean[] identified;

  /** Column m of κ: the coordinates that probe m moves, and twice their entries. */
  private final int[][] moved;

  private final double[][] powers;

  /** Row l of κ: the probes that coordinate l draws on, and w κ² for each. */
  private final int[][] drawn;

  private final double[][] squares;

  BasisAllocation(ProbeSet probes, Learnable learnable, Goal goal) {
    this.probes = probes;
    this.learnable = learnable;
    this.goal = goal;
    size = probes.size();
    links = learnable.representatives();
    identified = new boolean[size];
    for (int l = 0; l < size; l++) {
      identified[l] = learnable.identifies(links[l]);
    }
    moved = new int[size][];
    powers = new double[size][];
    drawn = new int[size][];
    squares = new double[size][];
    int[] coordinates = learnable.coordinates();
    int[][] rows = new int[size][];
    Arrays.setAll(
        rows,
        m ->
            Arrays.stream(probes.crossed(m))
                .map(link -> coordinates[link])
                .filter(l -> l >= 0)
                .toArray());
    // Probe m is the index size + m here, so that a group lists its coordinates and then its
    // probes.
    for (List<Integer> group :
        ConnectedComponents.of(
            IntStream.range(0, 2 * size),
            IntStream.range(0, size)
                .mapToObj(
                    m ->
                        IntStream.concat(Arrays.stream(rows[m]), IntStream.of(size + m))
                            .toArray()))) {
      invert(
          group.stream().mapToInt(i -> i).filter(i -> i < size).toArray(),
          group.stream().mapToInt(i -> i - size).filter(m -> m >= 0).toArray());
    }
  }

  /**
   * Fills in κ for a group of coordinates and the probes that tie them, of which there are as many.
   */
  private void invert(int[] group, int[] members) {
    int count = group.length;
    var kappa = new DMatrixRMaj(count, count);
    for (int m = 0; m < count; m++) {
      SparseVector row = probes.segments(members[m]).get(0);
      for (int l = 0; l < count; l++) {
        kappa.set(m, l, row.get(links[group[l]]));
      }
    }
    CommonOps_DDRM.invert(kappa);
    for (int i = 0; i < count; i++) {
      int k = i;
      int[] column =
          IntStream.range(0, count).filter(l -> Math.abs(kappa.get(l, k)) > 1e-9).toArray();
      moved[members[k]] = Arrays.stream(column).map(l -> group[l]).toArray();
      powers[members[k]] = Arrays.stream(column).mapToDouble(l -> 2 * kappa.get(l, k)).toArray();
      int[] row = IntStream.range(0, count).filter(m -> Math.abs(kappa.get(k, m)) > 1e-9).toArray();
      drawn[group[k]] = Arrays.stream(row).map(m -> members[m]).toArray();
      squares[group[k]] =
          Arrays.stream(row)
              .mapToDouble(m -> goal.weight(links[group[k]]) * kappa.get(k, m) * kappa.get(k, m))
              .toArray();
    }
  }

  @Override
  public double[] shares(double[] loss) {
    Arguments.probabilities("values", loss, probes.links(), learnable::crosses);
    double[] x =
        Arrays.stream(loss)
            .map(value -> -StrictMath.log1p(-Math.max(LossInference.LEAST_LOSS, value)))
            .toArray();
    var state = new IncrementalPlanner();
    for (int m = 0; m < size; m++) {
      state.odds[m] = StrictMath.expm1(probes.segments(m).get(0).dot(x));
      state.setSquaredDelivery(m, StrictMath.exp(-2 * x[links[m]]));
    }
    return state.shares();
  }

  @Override
  public Planner newPlanner() {
    return new IncrementalPlanner();
  }

  /** A probe's new evidence updates only the terms that it touches, so a plan takes about O(M). */
  private final class IncrementalPlanner implements Planner {
    private final double[] seen = new double[size];
    private final double[] delivery = new double[size];
    private final double[] odds = new double[size];

    /** Each coordinate's μ² = Π ν^(2κ), before and after clipping. */
    private final double[] raw = new double[size];

    private final double[] clipped = new double[size];
    private final double[] sums = new double[size];
    private final double[] shares = new double[size];

    private @Nullable Evidence checked;

    IncrementalPlanner() {
      Arrays.fill(seen, -1);
      Arrays.fill(delivery, 1);
      Arrays.fill(raw, 1);
    }

    @Override
    public double[] plan(Evidence evidence) {
      if (evidence != checked) {
        evidence.requireFor(LossInference.MODEL, probes);
        checked = evidence;
      }
      for (int m = 0; m < size; m++) {
        if (evidence.count(m) != seen[m]) {
          seen[m] = evidence.count(m);
          update(m, Math.max(LEAST_ROUTE_DELIVERY, (evidence.received(m) + 0.5) / (seen[m] + 1)));
        }
      }
      return shares();
    }

    private void update(int m, double smoothed) {
      double ratio = smoothed / delivery[m];
      delivery[m] = smoothed;
      odds[m] = (1 - smoothed) / smoothed;
      for (int k = 0; k < moved[m].length; k++) {
        int l = moved[m][k];
        raw[l] *= power(ratio, powers[m][k]);
        setSquaredDelivery(
            l,
            Math.max(
                LossInference.LEAST_DELIVERY * LossInference.LEAST_DELIVERY, Math.min(1, raw[l])));
      }
    }

    /** A confounded coordinate counts on the scale of x, without the factor μ². */
    private void setSquaredDelivery(int l, double value) {
      double change = (identified[l] ? value : 1) - clipped[l];
      clipped[l] += change;
      for (int k = 0; k < drawn[l].length; k++) {
        sums[drawn[l][k]] += change * squares[l][k];
      }
    }

    private double[] shares() {
      double total = 0;
      for (int m = 0; m < size; m++) {
        shares[m] =
            goal.criterion() == Criterion.D
                ? 1
                : Math.sqrt(goal.cost(m) * odds[m] * Math.max(0, sums[m]));
        total += shares[m];
      }
      double scale = 1 / total;
      for (int m = 0; m < size; m++) {
        shares[m] *= scale;
      }
      return shares;
    }
  }

  /** Avoids the slow general power for exponents ±1 and ±2, which nearly all are. */
  private static double power(double base, double exponent) {
    double size = Math.abs(exponent);
    double power = size == 1 ? base : size == 2 ? base * base : StrictMath.pow(base, size);
    return exponent < 0 ? 1 / power : power;
  }
}
