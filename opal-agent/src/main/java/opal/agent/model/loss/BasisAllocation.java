package opal.agent.model.loss;

import java.util.Arrays;
import opal.agent.design.Criterion;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.fit.AdditiveLikelihood;
import opal.agent.internal.fit.Survival;
import opal.agent.model.ClosedForm;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.agent.model.Planner;
import opal.net.route.ProbeSet;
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

  private static final double LEAST_SQUARED_DELIVERY =
      AdditiveLikelihood.LEAST_KEPT * AdditiveLikelihood.LEAST_KEPT;

  private final ProbeSet probes;
  private final Learnable learnable;
  private final Goal goal;
  private final int size;
  private final int[] links;
  private final BasisInverse kappa;

  private final double[] costs;

  BasisAllocation(ProbeSet probes, Learnable learnable, Goal goal) {
    this.probes = probes;
    this.learnable = learnable;
    this.goal = goal;
    size = probes.size();
    links = learnable.representatives();
    kappa = new BasisInverse(probes, learnable, goal);
    costs = goal.costs();
  }

  @Override
  public double[] shares(double[] loss) {
    Arguments.probabilities("values", loss, probes.links(), learnable::crosses);
    double[] x = new Survival().planned(loss);
    var state = new IncrementalPlanner();
    for (int m = 0; m < size; m++) {
      state.costlyOdds[m] = costs[m] * StrictMath.expm1(probes.segments(m).get(0).dot(x));
      state.enter(kappa.rows[m], kappa.rows[m].identified() ? StrictMath.exp(-2 * x[links[m]]) : 1);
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

    /** Each probe's cost · (1 − ν)/ν. */
    private final double[] costlyOdds = new double[size];

    /** Each coordinate's μ² = Π ν^(2κ), before and after clipping. */
    private final double[] raw = new double[size];

    private final double[] clipped = new double[size];
    private final double[] sums = new double[kappa.sums()];

    private final double[] factors = new double[size];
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
        evidence.requireFor(new LossModel(), probes);
        checked = evidence;
      }
      for (int m = nextChanged(evidence, 0); m < size; m = nextChanged(evidence, m + 1)) {
        seen[m] = evidence.count(m);
        update(m, Math.max(LEAST_ROUTE_DELIVERY, (evidence.received(m) + 0.5) / (seen[m] + 1)));
      }
      return shares();
    }

    private int nextChanged(Evidence evidence, int from) {
      int m = from;
      while (m < size && evidence.count(m) == seen[m]) {
        m++;
      }
      return m;
    }

    private void update(int m, double smoothed) {
      double ratio = smoothed / delivery[m];
      delivery[m] = smoothed;
      costlyOdds[m] = costs[m] * ((1 - smoothed) / smoothed);
      BasisInverse.Column column = kappa.columns[m];
      for (int i = 0; i < column.exponents().length; i++) {
        factors[i] = power(ratio, column.exponents()[i]);
      }
      for (BasisInverse.Run run : column.runs()) {
        BasisInverse.Row row = kappa.rows[run.first()];
        if (run.exponentOf().length == 1) {
          enter(row, scale(row, run.first(), factors[run.exponentOf()[0]]));
        } else {
          move(row, run);
        }
      }
    }

    /** Scales a run of coordinates whose row has one sum. */
    private void move(BasisInverse.Row row, BasisInverse.Run run) {
      double sum = sums[row.sums()[0]];
      double square = row.squares()[0];
      for (int k = 0; k < run.exponentOf().length; k++) {
        sum += scale(row, run.first() + k, factors[run.exponentOf()[k]]) * square;
      }
      sums[row.sums()[0]] = sum;
    }

    /** Multiplies a coordinate's μ², and returns by how much it changes once clipped. */
    private double scale(BasisInverse.Row row, int l, double factor) {
      // A confounded coordinate counts on the scale of x, where the factor μ² is 1.
      double floor = row.identified() ? LEAST_SQUARED_DELIVERY : 1;
      double value = raw[l] * factor;
      raw[l] = value;
      double change = (value > 1 ? 1 : value < floor ? floor : value) - clipped[l];
      clipped[l] += change;
      return change;
    }

    /** Adds a change in μ² to the sums that a row enters. */
    private void enter(BasisInverse.Row row, double change) {
      for (int k = 0; k < row.sums().length; k++) {
        sums[row.sums()[k]] += change * row.squares()[k];
      }
    }

    private double[] shares() {
      if (goal.criterion() == Criterion.D) {
        Arrays.fill(shares, 1.0 / size);
        return shares;
      }
      for (int m = 0; m < size; m++) {
        double sum = sums[kappa.sumOf[m]];
        shares[m] = sum < 0 ? 0 : costlyOdds[m] * sum;
      }
      // In a loop of their own, several roots are taken by one instruction.
      for (int m = 0; m < size; m++) {
        shares[m] = Math.sqrt(shares[m]);
      }
      double total = 0;
      for (int m = 0; m < size; m++) {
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
