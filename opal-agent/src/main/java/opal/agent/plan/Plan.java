package opal.agent.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.design.Design;
import opal.agent.design.DesignProblem;
import opal.agent.internal.linear.Ranking;
import opal.agent.model.Capability;
import opal.agent.model.Designer;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;

/**
 * The best allocation of probes on a network, and what a precision takes under it. {@link
 * ProbePlanner} makes one. Probes and links are named by their indices in {@link #probes} and
 * {@link #topology}.
 */
public final class Plan {
  private static final double LARGEST_BUDGET = 1e13;

  private final Topology topology;
  private final ObservationModel model;
  private final Designer designer;
  private final double[] values;

  /** The values at which the design and round robin are judged. */
  private final double[] planned;

  private final SampleSize size;
  private final Design design;
  private final Learnable learnable;
  private final double[] shares;
  private final long[] counts;
  private final Optional<MonitorAdvice> advice;
  private double roundRobinCriterion = Double.NaN;

  Plan(
      Topology topology,
      ObservationModel model,
      Designer designer,
      OptionalDouble precision,
      ProbeGenerator generator) {
    this.topology = topology;
    this.model = model;
    this.designer = designer.given(topology.links());
    values = topology.links().stream().mapToDouble(model::truth).toArray();
    size =
        new SampleSize(
            designer, model, topology, precision.orElseGet(() -> model.usualPrecision(values)));
    // A perfect link has infinite information, and the optimum would hardly probe it.
    double perfect = Math.min(0.25, size.precision() / 2);
    planned = Arrays.stream(values).map(value -> value == 0 ? perfect : value).toArray();
    design = size.plainOptimum().orElseGet(() -> this.designer.optimum(planned));
    learnable = designer.inference().learnable(values);
    // The advice counts routes, and cannot see that a new one would keep no signal either.
    boolean signalLost =
        model.payload().isPresent() && learnable.rank() < designer.inference().learnable().rank();
    // Nor can it see that clocks, and not a lack of monitors, are what hides a link.
    boolean clocksInTheWay = !learnable.hiddenByClocks().isEmpty();
    advice =
        !model.can(Capability.USE_ANY_ROUTE) || signalLost || clocksInTheWay
            ? Optional.empty()
            : MonitorAdvice.best(
                topology, MonitorAdvice.monitors(probes()), learnable.space(), generator);
    double[] needed = size.shares();
    shares = precision.isPresent() ? needed : design.shares();
    double budget = Math.min(LARGEST_BUDGET, size.optimal());
    counts =
        IntStream.range(0, shares.length)
            .mapToLong(m -> (long) Math.ceil(budget * needed[m] / goal().cost(m)))
            .toArray();
  }

  void requireReachable() {
    if (!size.applies()) {
      throw new InputException(
          "the precision cannot be reached, as the probes identify no link; add a monitor"
              + advice.map(monitor -> " at " + monitor.node()).orElse(""));
    }
    if (size.optimal() > LARGEST_BUDGET) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the precision cannot be reached, as it takes a budget of about %.1e; ask for less",
              size.optimal()));
    }
  }

  /** {@return the network that was planned for} */
  public Topology topology() {
    return topology;
  }

  /** {@return what is to be learned of each link} */
  public ObservationModel model() {
    return model;
  }

  /** {@return the probes that the plan chose from} */
  public ProbeSet probes() {
    return designer.inference().probes();
  }

  /** {@return the criterion, and the probes' costs} */
  public Goal goal() {
    return designer.goal();
  }

  /** {@return the budget that the precision takes, by link and by allocation} */
  public SampleSize sampleSize() {
    return size;
  }

  /** {@return the optimal shares, their criterion and their efficiency} */
  public Design design() {
    return design;
  }

  /** {@return the criterion if every probe were sent equally often} */
  public synchronized double roundRobinCriterion() {
    if (Double.isNaN(roundRobinCriterion)) {
      DesignProblem problem = designer.problem(planned);
      roundRobinCriterion = problem.value(problem.roundRobin());
    }
    return roundRobinCriterion;
  }

  /**
   * {@return the part of this plan's budget that the criterion {@code WORST} would save} A
   * precision must be reached on the worst link, whatever the goal. It is absent on a sampled
   * design, for which the difference is within the noise.
   */
  public OptionalDouble savingOfWorst() {
    if (designer.isSampled() || !size.applies()) {
      return OptionalDouble.empty();
    }
    var worst = new Designer(designer.inference(), goal().minimising(Criterion.WORST));
    return OptionalDouble.of(
        1 - new SampleSize(worst, model, topology, size.precision()).optimal() / size.optimal());
  }

  /**
   * {@return a probe's share of the budget: for the precision if one was set, and otherwise in the
   * optimal design}
   *
   * @param probe its index
   */
  public double share(int probe) {
    Require.index("probe", probe, shares.length);
    return shares[probe];
  }

  /**
   * {@return how often to send a probe to reach the precision}
   *
   * @param probe its index
   */
  public long count(int probe) {
    Require.index("probe", probe, counts.length);
    return counts[probe];
  }

  /** {@return the indices of the probes that the design uses, largest share first} */
  public List<Integer> used() {
    return IntStream.of(Ranking.of(shares, m -> shares[m] > 0 || counts[m] > 0)).boxed().toList();
  }

  /** {@return the packets to send in all} */
  public long totalProbes() {
    return Arrays.stream(counts).sum();
  }

  /** {@return what they take from the budget} */
  public double budget() {
    return IntStream.range(0, counts.length).mapToDouble(m -> counts[m] * goal().cost(m)).sum();
  }

  /** {@return the budget that whole rounds of round robin need for the same precision} */
  public double roundRobinBudget() {
    double round = Arrays.stream(goal().costs()).sum();
    return Math.ceil(size.roundRobin() / round) * round;
  }

  /** {@return the part of round robin's budget that is saved} */
  public double saving() {
    return 1 - budget() / roundRobinBudget();
  }

  /**
   * {@return what the probes can learn of a link}
   *
   * @param link its index
   */
  public LinkEstimate.Status status(int link) {
    Require.index("link", link, values.length);
    if (learnable.identifies(link)) {
      return LinkEstimate.Status.IDENTIFIED;
    }
    return designer.inference().learnable().crosses(link)
        ? LinkEstimate.Status.AMBIGUOUS
        : LinkEstimate.Status.UNOBSERVED;
  }

  /** {@return the groups of links that the probes cannot tell apart} */
  public List<List<Integer>> confounded() {
    return learnable.confounded();
  }

  /** {@return the monitor to add, if any would help} */
  public Optional<MonitorAdvice> advice() {
    return advice;
  }

  /**
   * {@return each link's stated value with the interval that the plan should give it, all NaN for a
   * link that is not identified}
   */
  public List<LinkEstimate> expected() {
    List<LinkEstimate> links = new ArrayList<>();
    for (int link = 0; link < values.length; link++) {
      if (learnable.identifies(link)) {
        double radius = size.radius(link);
        links.add(
            LinkEstimate.identified(
                values[link], Math.max(0, values[link] - radius), values[link] + radius));
      } else {
        links.add(new LinkEstimate(Double.NaN, Double.NaN, Double.NaN, status(link)));
      }
    }
    return links;
  }
}
