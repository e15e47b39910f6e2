package opal.agent.design;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import opal.agent.internal.linear.Dense;

/**
 * The multiplicative algorithm (Silvey, Titterington and Torsney, 1978): each step scales every
 * share by a power of its probe's gain. It needs only first derivatives, so it serves any
 * objective, caps on senders, and gains that are merely sampled. Where the objective is a largest
 * value, the sensitivity takes a step of its own each time.
 */
final class MultiplicativeDesign {
  /** The proven efficiency beyond which exact steps gain too slowly. */
  static final double EFFICIENCY = 0.995;

  /** Exact steps end after about this many operations, but are at least so many. */
  private static final double MOST_WORK = 4e9;

  private static final int FEWEST_EXACT = 100;
  private static final int MOST_EXACT = 5000;

  /** A scheduler plans dozens of times, each from its last plan, so its steps add up. */
  private static final int MOST_WARM_EXACT = 50;

  /** Exact steps try their proof this often, as a largest eigenvalue costs more than a step. */
  private static final int STEPS_PER_PROOF = 10;

  /** The steps on sampled gains from round robin, and from the solution of a similar problem. */
  private static final int SAMPLED_STEPS = 30;

  private static final int WARM_STEPS = 6;
  private static final int MOST_MULTIPLE = 4;

  /** A largest value takes this many times the steps, as its sensitivity must settle too. */
  private static final int FOR_LARGEST = 4;

  /** A start is mixed with this much round robin, as a share of 0 could never grow. */
  private static final double FRESH = 0.02;

  private final DesignProblem problem;
  private final SplittableRandom random;
  private final boolean warm;
  private double[] shares;
  private Optional<Sensitivity> sensitivity;

  /** The gains per unit of cost at the shares last evaluated, and their mean under those shares. */
  private double[] gains = {};

  private double meanGain;

  MultiplicativeDesign(DesignProblem problem, Optional<Design> start) {
    this.problem = problem;
    warm = start.isPresent();
    shares = problem.roundRobin();
    start.ifPresent(design -> {
      double[] given = design.shares();
      Arrays.setAll(given, m -> (1 - FRESH) * given[m] + FRESH * shares[m]);
      shares = problem.caps.impose(given);
    });
    sensitivity =
        start
            .flatMap(design -> design.sensitivity)
            .filter(last -> last.size() == problem.targets.size());
    // Draws that were used again from the start's own solution would be overfitted.
    random = new SplittableRandom(Arrays.hashCode(shares));
  }

  /** Finds the gains at the present shares, or returns false if their information is singular. */
  private boolean differentiate(Evaluation at) {
    if (at.singular()) {
      return false;
    }
    at.earlier = sensitivity;
    sensitivity = Optional.of(problem.sensitivity(at));
    gains = at.gains(sensitivity.get());
    Arrays.setAll(gains, m -> gains[m] / problem.costs[m]);
    meanGain = Dense.dot(shares, gains);
    return !at.singular() && meanGain > 0;
  }

  /** At a pace of 1, a step lands on the optimum if the probes are a basis. */
  private void step(double pace) {
    double power = pace * (sensitivity.orElseThrow().equals(Sensitivity.TO_VOLUME) ? 1 : 0.5);
    double[] next = new double[shares.length];
    Arrays.setAll(next, m -> shares[m] * raised(gains[m] / meanGain, power));
    // A share that has all but vanished stays, since numbers that underflow are slow.
    Arrays.setAll(next, m -> Math.max(next[m], 1e-12 / next.length));
    shares = problem.caps.impose(next);
  }

  private static double raised(double base, double power) {
    return power >= 1 ? base : raised(Math.sqrt(base), 2 * power);
  }

  /** The present shares, with the equivalence theorem's bound on their efficiency. */
  private Design proof(Evaluation at) {
    double value = problem.objective.value(at);
    // A largest value exceeds tr(W C), which is all that the gains say anything about.
    double attained = sensitivity.orElseThrow().ofLargest ? Math.min(1, meanGain / value) : 1;
    double efficiency = attained * Math.min(1, meanGain / problem.caps.steepest(gains));
    return new Design(shares, () -> value, any -> efficiency, true, sensitivity);
  }

  /** Bounds the efficiency of some shares, without improving them. */
  Design certify(double[] given) {
    shares = given;
    Evaluation at = problem.exactly(shares);
    return differentiate(at) ? proof(at) : stuck(at);
  }

  /** The information is singular, or else no probe bears on the objective. */
  private Design stuck(Evaluation at) {
    return at.singular()
        ? new Design(shares, Double.POSITIVE_INFINITY, 0)
        : new Design(shares, problem.objective.value(at), 1);
  }

  /** Steps on exact gains until an efficiency is proven. */
  Design solveExactly(double efficiency, DoubleConsumer progress) {
    double steps =
        Math.max(FEWEST_EXACT, Math.min(MOST_EXACT, MOST_WORK / problem.workPerEvaluation()));
    steps = warm ? Math.min(steps / 10, MOST_WARM_EXACT) : steps;
    if (!warm && !(problem.objective instanceof Criterion)) {
      DerivativeCheck.of(problem);
    }
    Optional<Design> best = Optional.empty();
    for (int step = 0; step <= steps; step++) {
      Evaluation at = problem.exactly(shares);
      if (!differentiate(at)) {
        return best.orElseGet(() -> stuck(at));
      }
      if (step % STEPS_PER_PROOF == 0) {
        Design design = proof(at);
        best =
            best.filter(other -> other.efficiency() > design.efficiency())
                .or(() -> Optional.of(design));
        if (design.efficiency() >= Math.min(efficiency, EFFICIENCY)) {
          break;
        }
      }
      step(1);
      progress.accept(step / steps);
    }
    return best.orElseThrow();
  }

  /**
   * Where a few targets have nearly all the weight, most shares must fall far, which takes more
   * steps. So a solution from round robin goes on for twice as many while it seems to fall short.
   */
  Design solveBySampling(DoubleConsumer progress) {
    Design best = sample(warm ? WARM_STEPS : SAMPLED_STEPS, progress);
    for (int more = 2; !warm && more <= MOST_MULTIPLE && fallsShort(best); more *= 2) {
      shares = best.shares();
      Design next = sample(more * SAMPLED_STEPS, progress);
      if (!(next.value() < best.value())) {
        break;
      }
      best = next;
    }
    return best;
  }

  /** The noise in a largest value keeps it from the efficiency that a sum reaches. */
  private boolean fallsShort(Design design) {
    boolean largest = sensitivity.filter(last -> last.ofLargest).isPresent();
    return design.efficiency() > 0 && design.efficiency() < (largest ? 0.7 : 0.975);
  }

  /**
   * Steps on sampled gains. The steps get shorter and the last third are averaged, which cancels
   * most of their noise.
   */
  private Design sample(int usualSteps, DoubleConsumer progress) {
    int steps = usualSteps;
    double[] halfway = shares;
    double[] sum = new double[shares.length];
    for (int step = 0; step < steps; step++) {
      // A warm start goes on from where a solution ends.
      int age = warm ? SAMPLED_STEPS : step * SAMPLED_STEPS / usualSteps;
      double pace = 3 * age < 2 * SAMPLED_STEPS ? 1 : age < 2 * SAMPLED_STEPS ? 0.5 : 0.25;
      Evaluation at = problem.roughly(shares, random);
      at.pace = pace;
      if (!differentiate(at)) {
        break;
      }
      steps *= step == 0 && sensitivity.orElseThrow().ofLargest ? FOR_LARGEST : 1;
      step(pace);
      Dense.add(sum, 3 * step >= 2 * steps ? 1 : 0, shares);
      halfway = 2 * step < steps ? shares : halfway;
      progress.accept((step + 1.0) / steps);
    }
    double[] found = Arrays.stream(sum).sum() > 0 ? DesignProblem.scaledToOne(sum) : shares;
    double[] earlier = halfway;
    double mean = meanGain;
    Optional<Sensitivity> last = sensitivity;
    return new Design(
        found,
        () -> problem.value(found),
        value ->
            last.map(known -> estimateEfficiency(earlier, value, mean, known.ofLargest))
                .orElse(0.0),
        false,
        sensitivity);
  }

  /**
   * The largest of many noisy gains proves nothing. But the algorithm's shortfall falls about as
   * one over the steps, so what is left is about what the second half of them gained.
   */
  private double estimateEfficiency(double[] halfway, double value, double mean, boolean largest) {
    if (!Double.isFinite(value)) {
      return 0;
    }
    double gained = Math.abs(problem.value(halfway) - value) / (largest ? value : mean);
    return (largest ? Math.min(1, mean / value) : 1) / (1 + gained);
  }
}
