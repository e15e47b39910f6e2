package opal.agent.design;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import opal.agent.internal.check.Arguments;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.route.ProbeSet;
import org.jspecify.annotations.Nullable;

/**
 * An approximate optimal design problem: the choice of shares of a budget for a set of probes,
 * whose information together must have full rank. A share buys {@code share / cost} packets of its
 * probe. An exact evaluation takes time cubic in the largest group of links that probes tie
 * together. A <em>sampled</em> problem forms no matrix, and takes time about linear in the probes'
 * hops, but its figures are estimates.
 *
 * <pre>{@code
 * var first = ProbeInformation.rankOne(new int[] {0}, new double[] {1});
 * var both = ProbeInformation.rankOne(new int[] {0, 1}, new double[] {1, 1});
 * double[] ones = {1, 1};
 * var problem = new DesignProblem(List.of(first, both), ones, Criterion.A, ones);
 * double sumOfVariances = problem.value(problem.roundRobin());
 * }</pre>
 */
public final class DesignProblem {
  /** Even a sampled problem inverts its information for the variances, up to this dimension. */
  private static final int EXACT_VARIANCES = 1000;

  final List<ProbeInformation> probes;
  final double[] costs;
  final Objective objective;
  final Targets targets;
  final ShareCaps caps;
  final boolean sampled;
  private final @Nullable SparseProblem sparse;
  private @Nullable List<InformationBlock> blocks;

  /**
   * Poses a problem.
   *
   * @param probes the Fisher information of one packet of each probe
   * @param costs what one packet of each probe takes from the budget
   * @param criterion what to minimise
   * @param weights the weight of each coordinate's variance, which should be positive; D uses only
   *     their number
   * @throws IllegalArgumentException if there is not one positive cost per probe, a weight is
   *     negative, a number is not finite, or a probe informs on a coordinate that has no weight
   */
  public DesignProblem(
      List<ProbeInformation> probes, double[] costs, Criterion criterion, double[] weights) {
    this(
        probes,
        costs,
        Objects.requireNonNull(criterion, "criterion"),
        Targets.unknowns(weights, new double[weights.length]),
        ShareCaps.none(probes.size()));
  }

  /**
   * Poses a problem of any kind.
   *
   * @param probes the Fisher information of one packet of each probe
   * @param costs what one packet of each probe takes from the budget
   * @param objective what to minimise
   * @param targets whose covariance the objective is of
   * @param caps the most that each sender may take
   * @throws IllegalArgumentException if there is not one finite, positive cost per probe, or a
   *     probe informs on a coordinate that the targets lack
   */
  public DesignProblem(
      List<ProbeInformation> probes,
      double[] costs,
      Objective objective,
      Targets targets,
      ShareCaps caps) {
    this(probes, costs, objective, targets, caps, null);
  }

  private DesignProblem(
      List<ProbeInformation> probes,
      double[] costs,
      Objective objective,
      Targets targets,
      ShareCaps caps,
      @Nullable SparseProblem sparse) {
    Arguments.finite("costs", costs, probes.size(), "probe");
    for (int m = 0; m < costs.length; m++) {
      if (costs[m] <= 0) {
        throw Require.refused("costs[" + m + "]", costs[m], "above 0");
      }
      probes.get(m).requireRoom("the length of weights", targets.dimension);
    }
    this.probes = List.copyOf(probes);
    this.costs = costs.clone();
    this.objective = Objects.requireNonNull(objective, "objective");
    this.targets = targets;
    this.caps = caps;
    this.sparse = sparse;
    sampled = sparse != null;
  }

  /**
   * {@return this problem as a sampled one} The arguments only make it faster to solve, where
   * routes measure some combinations of a node's links badly.
   *
   * @param network the probes, on their network
   * @param overLinks each probe's information about all the links, of which the coordinates may be
   *     only some
   * @param directions gives for each link how far it moves each coordinate, as the vector of {@link
   *     ProbeInformation#rankOne}
   */
  public DesignProblem sampled(
      ProbeSet network,
      List<ProbeInformation> overLinks,
      Supplier<List<ProbeInformation>> directions) {
    return dimension() == 0
        ? this
        : new DesignProblem(
            probes,
            costs,
            objective,
            targets,
            caps,
            new SparseProblem(this, network, overLinks, directions));
  }

  synchronized List<InformationBlock> blocks() {
    blocks = blocks == null ? InformationBlock.split(this) : blocks;
    return blocks;
  }

  /** Whether the blocks can be solved apart, by {@link CriterionDerivatives}. */
  boolean hasSecondDerivatives() {
    return (objective == Criterion.A || objective == Criterion.D) && !caps.limits();
  }

  Evaluation exactly(double[] amounts) {
    return new DenseEvaluation(blocks(), targets, amounts);
  }

  /** About how many operations that takes. */
  double workPerEvaluation() {
    return blocks().stream().mapToDouble(block -> 3 * StrictMath.pow(block.dimension(), 3)).sum()
        + probes.stream()
            .mapToDouble(probe -> 20.0 * probe.links.length * probe.links.length)
            .sum();
  }

  Evaluation roughly(double[] amounts, RandomGenerator random) {
    return sample(targets, amounts, SampledEvaluation.Effort.STEP, random);
  }

  /** The draws are always the same, so that most of their noise cancels between two allocations. */
  private Evaluation closely(Targets of, double[] amounts) {
    return sample(of, amounts, SampledEvaluation.Effort.FIGURE, new SplittableRandom(0));
  }

  private Evaluation sample(
      Targets of, double[] amounts, SampledEvaluation.Effort effort, RandomGenerator random) {
    double[] packets = new double[amounts.length];
    Arrays.setAll(packets, m -> amounts[m] / costs[m]);
    return new SampledEvaluation(Objects.requireNonNull(sparse), of, packets, effort, random);
  }

  Sensitivity sensitivity(Evaluation at) {
    Sensitivity sensitivity = objective.sensitivity(at);
    if (!sensitivity.equals(Sensitivity.TO_VOLUME) && sensitivity.size() != targets.size()) {
      throw new InputException(
          objective
              + " gave a sensitivity of length "
              + sensitivity.size()
              + ", for "
              + targets.size()
              + " targets");
    }
    return sensitivity;
  }

  /**
   * Finds the best shares by the method that suits the problem: Newton's for A and D, and otherwise
   * the multiplicative algorithm, which proves 99.5% at the most. A sampled problem takes a fixed
   * number of steps.
   *
   * @param efficiency the proven efficiency at which to stop, such as {@link
   *     NewtonDesign#EFFICIENCY}
   * @return the design, with the efficiency reached
   * @throws IllegalArgumentException if the efficiency is not from 0 to 1
   */
  public Design solve(double efficiency) {
    return solve(efficiency, Optional.empty(), part -> {});
  }

  /**
   * Does what {@link #solve(double)} does, faster if a similar problem has been solved.
   *
   * @param efficiency the proven efficiency at which to stop
   * @param start the solution of a problem with the same probes, if there is one
   * @param progress is told now and then what part of the steps is done
   * @return the design, with the efficiency reached
   * @throws IllegalArgumentException if the efficiency is not from 0 to 1
   */
  public Design solve(double efficiency, Optional<Design> start, DoubleConsumer progress) {
    Require.probability("efficiency", efficiency);
    if (dimension() == 0 || costs.length == 1) {
      double[] shares = roundRobin();
      return new Design(
          shares,
          () -> value(shares),
          value -> Double.isFinite(value) ? 1 : 0,
          !sampled,
          Optional.empty());
    }
    if (sampled) {
      return new MultiplicativeDesign(this, start).solveBySampling(progress);
    }
    if (!hasSecondDerivatives()) {
      return new MultiplicativeDesign(this, start).solveExactly(efficiency, progress);
    }
    return start.isPresent()
        ? NewtonDesign.solve(this, efficiency, start.get().shares())
        : NewtonDesign.solve(this, efficiency);
  }

  /**
   * Takes shares that a formula has shown to be the best. Newton's method checks them, unless the
   * problem is sampled.
   *
   * @param efficiency the proven efficiency at which to stop
   * @param shares the formula's shares
   * @return the design
   * @throws IllegalArgumentException if there is not one finite share ≥ 0 per probe
   */
  public Design solvedBy(double efficiency, double[] shares) {
    requireShares("shares", shares);
    double[] own = shares.clone();
    return sampled
        ? new Design(own, () -> value(own), any -> 1, false, Optional.empty())
        : NewtonDesign.solve(this, efficiency, own);
  }

  /** {@return the number of coordinates, which are the unknowns} */
  public int dimension() {
    return targets.dimension;
  }

  /**
   * {@return the shares of round robin, which sends every probe equally often as far as any caps
   * allow}
   */
  public double[] roundRobin() {
    return caps.impose(costs);
  }

  /**
   * Evaluates the criterion.
   *
   * @param shares the budget for each probe; shares that sum to 1 give the criterion for one unit
   * @return the criterion, or +∞ if the information is singular
   * @throws IllegalArgumentException if there is not one finite share ≥ 0 per probe
   */
  public double value(double[] shares) {
    requireShares("shares", shares);
    if (sampled || !hasSecondDerivatives()) {
      Evaluation at = sampled ? closely(targets, shares) : exactly(shares);
      double value = at.singular() || dimension() == 0 ? 0 : objective.value(at);
      return at.singular() ? Double.POSITIVE_INFINITY : value;
    }
    double value = 0;
    for (InformationBlock block : blocks()) {
      value += block.evaluate(block.own(shares)).value;
    }
    return value;
  }

  /**
   * Computes the Cramér–Rao bound on each coordinate's variance.
   *
   * @param shares the budget for each probe; shares that sum to 1 give the bounds for one unit
   * @return one bound per coordinate, which is +∞ in a group whose information is singular
   * @throws IllegalArgumentException if there is not one finite share ≥ 0 per probe
   */
  public double[] variances(double[] shares) {
    requireShares("shares", shares);
    double[] variances = new double[dimension()];
    if (sampled && dimension() > EXACT_VARIANCES) {
      double[] ones = DoubleStream.generate(() -> 1).limit(dimension()).toArray();
      Evaluation at = closely(Targets.unknowns(ones, ones), shares);
      double[] drawn = at.variances();
      return at.singular()
          ? Arrays.stream(ones).map(one -> Double.POSITIVE_INFINITY).toArray()
          : drawn;
    }
    for (InformationBlock block : blocks()) {
      CriterionDerivatives at = block.evaluate(block.own(shares));
      for (int i = 0; i < block.dimension(); i++) {
        variances[block.coordinates[i]] =
            at.singular() ? Double.POSITIVE_INFINITY : at.covariance[i][i];
      }
    }
    return variances;
  }

  /**
   * Computes how far each probe's fitted mean rests on its own packets.
   *
   * @param shares the budget for each probe
   * @return each unicast probe's leverage, from 0 to 1; all 0 if the information is singular
   * @throws IllegalArgumentException if there is not one finite share ≥ 0 per probe
   */
  public double[] leverages(double[] shares) {
    requireShares("shares", shares);
    Evaluation at =
        sampled
            ? sample(targets, shares, SampledEvaluation.Effort.LEVERAGE, new SplittableRandom(0))
            : exactly(shares);
    double[] gains = at.singular() ? shares.clone() : at.gains(Sensitivity.TO_VOLUME);
    Arrays.setAll(gains, m -> at.singular() ? 0 : Math.min(1, gains[m] * shares[m] / costs[m]));
    return gains;
  }

  /**
   * {@return this problem with other costs}
   *
   * @param others what one packet of each probe takes from the budget
   * @throws IllegalArgumentException if there is not one finite, positive cost per probe
   */
  public DesignProblem withCosts(double[] others) {
    return new DesignProblem(probes, others, objective, targets, caps, sparse);
  }

  /**
   * Bounds the efficiency of an allocation by the Kiefer–Wolfowitz equivalence theorem. This is
   * exact even if the problem is sampled.
   *
   * @param shares each probe's share of the budget, summing to 1
   * @return the shares with their criterion and proven efficiency
   * @throws IllegalArgumentException if there is not one finite share ≥ 0 per probe
   */
  public Design certify(double[] shares) {
    requireShares("shares", shares);
    if (!hasSecondDerivatives() && dimension() > 0) {
      return new MultiplicativeDesign(this, Optional.empty()).certify(shares);
    }
    double value = 0;
    double meanGain = 0;
    double mostGain = 0;
    for (InformationBlock block : blocks()) {
      CriterionDerivatives at = block.evaluate(block.own(shares));
      if (at.singular()) {
        return new Design(shares, at.value, 0);
      }
      value += at.value;
      meanGain += at.meanGain();
      mostGain = Math.max(mostGain, at.meanGain() * at.mostGain());
    }
    return new Design(shares, value, blocks().isEmpty() ? 1 : Math.min(1, meanGain / mostGain));
  }

  /**
   * Turns amounts into shares.
   *
   * @param amounts an amount for each probe
   * @return a copy that sums to 1; or all NaN if every amount is 0, which a problem treats as
   *     nothing spent
   * @throws IllegalArgumentException if an amount is negative or not finite
   */
  public static double[] normalised(double[] amounts) {
    Arguments.amounts("amounts", amounts, amounts.length, "probe");
    return scaledToOne(amounts);
  }

  /** Also lets through shares that are all NaN, as {@link #normalised} gives for nothing spent. */
  void requireShares(String name, double[] shares) {
    Arguments.length(name, shares.length, costs.length, "probe");
    if (!Arrays.stream(shares).allMatch(Double::isNaN)) {
      Arguments.amounts(name, shares, costs.length, "probe");
    }
  }

  /** Unchecked, as a solver's trial step may overflow and is then rejected by its criterion. */
  static double[] scaledToOne(double[] amounts) {
    double total = Arrays.stream(amounts).sum();
    return Arrays.stream(amounts).map(amount -> amount / total).toArray();
  }
}
