package opal.agent.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.design.Design;
import opal.agent.design.DesignProblem;
import opal.agent.design.NewtonDesign;
import opal.agent.design.Objective;
import opal.agent.design.ProbeInformation;
import opal.agent.design.Targets;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.linear.ConnectedComponents;
import opal.net.input.InputException;
import opal.net.route.ProbeSet;
import opal.net.topology.Link;
import opal.text.Limits;

/**
 * Poses and solves the design problem for an inference and a goal. The problem covers what can be
 * learned: each identified link, and for each group of confounded links the sums that the probes
 * fix.
 *
 * <p>This is locally optimal experimental design: the optimum depends on the link values. A
 * designer is immutable, and may be shared among threads.
 *
 * <pre>{@code
 * var designer = new Designer(inference, new Goal(probes, Criterion.A, Goal.Cost.PROBES));
 * double[] shares = designer.optimum(new double[] {0.1, 0.2, 0.3}).shares();
 * }</pre>
 */
public final class Designer {
  /**
   * The optimum that runs are measured against is solved further, so that small regrets are true.
   */
  private static final double REFERENCE_EFFICIENCY = 1 - 1e-7;

  /**
   * Designs are exact for groups of up to this many links, which takes a few seconds at the most.
   * Larger ones are sampled, unless the probes have so many hops that a matrix is still the faster.
   */
  private static final int ALWAYS_EXACT = 250;

  /** The same where there is nothing to solve, as there is one probe or a closed form. */
  private static final int EXACT_UNSOLVED = 600;

  /** A hop in a sampled design costs about as much as this many operations on a dense matrix. */
  private static final double WORK_PER_HOP = 100;

  private final Inference inference;
  private final Goal goal;
  private final Optional<ClosedForm> closedForm;
  private final int largestGroup;
  private final int mostLinks;
  private final boolean sampled;
  private final DoubleConsumer progress;

  /**
   * Creates a designer.
   *
   * @param inference the model, bound to the candidate probes
   * @param goal what to minimise, made for the same probes
   * @throws IllegalArgumentException if the goal is for another number of probes or links
   */
  public Designer(Inference inference, Goal goal) {
    this(inference, goal, Integer.MAX_VALUE);
  }

  /**
   * Creates a designer with a limit on the size of designs.
   *
   * @param inference the model, bound to the candidate probes
   * @param goal what the designs minimise
   * @param mostLinks the largest group of links to design for
   * @throws IllegalArgumentException if the goal is for other probes
   */
  public Designer(Inference inference, Goal goal, int mostLinks) {
    this.mostLinks = mostLinks;
    goal.requireFor(inference.probes());
    this.inference = inference;
    this.goal = goal;
    ProbeSet probes = inference.probes();
    Learnable learnable = inference.learnable();
    if (learnable.offsets() > 0) {
      goal.routes().ifPresent(routes -> routes.requireFixed(learnable));
    }
    int[] coordinates = learnable.coordinates();
    largestGroup =
        ConnectedComponents.of(
                IntStream.range(0, coordinates.length).filter(i -> coordinates[i] >= 0),
                IntStream.range(0, probes.size()).mapToObj(m -> learnable.unknowns(probes, m)))
            .stream()
            .mapToInt(List::size)
            .max()
            .orElse(0);
    progress = part -> {};
    // A closed form inverts the routing matrix.
    closedForm =
        goal.isClassical() && largestGroup <= Math.min(mostLinks, Limits.DESIGNED_LINKS)
            ? inference.closedForm(goal)
            : Optional.empty();
    // A tree's information ties each of its hops to all the others.
    double hops =
        probes.all().stream()
            .mapToDouble(probe -> probe.hops() * (probe.receivers() == 1 ? 1 : probe.hops() / 2.0))
            .sum();
    sampled =
        largestGroup
                > (probes.size() == 1 || closedForm.isPresent() ? EXACT_UNSOLVED : ALWAYS_EXACT)
            && StrictMath.pow(largestGroup, 3) > WORK_PER_HOP * hops;
  }

  private Designer(Designer other, Inference inference, DoubleConsumer progress) {
    this.progress = progress;
    sampled = other.sampled;
    this.inference = inference;
    goal = other.goal;
    closedForm = other.closedForm;
    largestGroup = other.largestGroup;
    mostLinks = other.mostLinks;
  }

  /**
   * {@return a designer for {@linkplain Inference#given(Evidence) the noise that evidence shows}}
   *
   * @param evidence the outcomes of the probes
   */
  public Designer given(Evidence evidence) {
    return new Designer(this, inference.given(evidence), progress);
  }

  /**
   * {@return a designer for {@linkplain Inference#given(List) the noise of a network}}
   *
   * @param links the network's links, in order
   */
  public Designer given(List<Link> links) {
    return new Designer(this, inference.given(links), progress);
  }

  /**
   * {@return a designer that tells how far it is with each optimum that takes many steps}
   *
   * @param listener takes the part that is done, from 0 to 1
   */
  public Designer reporting(DoubleConsumer listener) {
    return new Designer(this, inference, listener);
  }

  /**
   * {@return whether designs are found without a matrix, as is faster on a large network} Their
   * criteria and efficiencies are then estimates.
   */
  public boolean isSampled() {
    return sampled;
  }

  /**
   * {@return the most learnable links that probes tie into one group} An exact design takes memory
   * that is quadratic in it.
   */
  public int largestGroup() {
    return largestGroup;
  }

  /**
   * {@return whether design problems can be posed: no group has more links than any limit that was
   * given} If not, the methods that pose or solve one throw an {@link InputException}. The
   * inference still works.
   */
  public boolean canDesign() {
    return largestGroup <= mostLinks;
  }

  /**
   * Checks that design problems can be posed.
   *
   * @param user what needs them, to start a sentence
   * @param advice what to do instead
   * @throws InputException if they cannot
   */
  public void requireDesign(String user, String advice) {
    if (!canDesign()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s needs the optimal design, but the probes tie %,d links together, more than the"
                  + " limit of %,d links; %s",
              user,
              largestGroup,
              mostLinks,
              advice));
    }
  }

  /** {@return the model, bound to the candidate probes} */
  public Inference inference() {
    return inference;
  }

  /** {@return what the designs minimise} */
  public Goal goal() {
    return goal;
  }

  /** {@return whether planning is cheap enough to repeat after every probe} */
  public boolean hasClosedForm() {
    return closedForm.isPresent();
  }

  /**
   * Poses the design problem at some link values.
   *
   * @param values one value of the unknown per link
   * @return the problem, whose coordinates are the {@link Learnable#representatives} at those
   *     values
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  public DesignProblem problem(double[] values) {
    return problem(values, link -> 1, goal.costs());
  }

  /**
   * {@return the design problem at what some evidence shows, which is how a scheduler plans}
   *
   * @param evidence the outcomes of the probes
   */
  public DesignProblem problem(Evidence evidence) {
    double[] values = inference.smoothed(evidence);
    DesignProblem problem = given(evidence).problem(values);
    Optional<RouteMeasure> measure = evidence.model().measure();
    return sampled && measure.isPresent()
        ? UnderratedRoutes.charge(
            problem, goal.costs(), inference.probes(), measure.get(), evidence, values)
        : problem;
  }

  /**
   * Poses the goal's problem with other costs, and with more weight on some links.
   *
   * @param values one value of the unknown per link
   * @param emphasis the factor on each link's weight, above 0, if links are the targets
   * @param costs each probe's cost, above 0
   * @return the problem
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  public DesignProblem problem(double[] values, IntToDoubleFunction emphasis, double[] costs) {
    LinkTargets links = links(values);
    Targets targets =
        goal.routes()
            .map(routes -> routes.at(values, links.learnable()))
            .orElseGet(() ->
                links.weighted(
                    goal.objective(),
                    link -> goal.weight(link) * emphasis.applyAsDouble(link),
                    goal::matters));
    return pose(links, costs, goal.objective(), targets);
  }

  /**
   * Poses the problem of learning only some links, by the A criterion.
   *
   * @param values one value of the unknown per link
   * @param links the indices of those links
   * @return the problem, in which the other links count next to nothing
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  public DesignProblem problem(double[] values, int[] links) {
    var chosen = new BitSet();
    Arrays.stream(links).forEach(chosen::set);
    return problem(values, Criterion.A, link -> chosen.get(link) ? 1 : 1e-6, goal.costs());
  }

  /**
   * Poses a design problem with other weights and costs than the goal's.
   *
   * @param values one value of the unknown per link
   * @param criterion what to minimise
   * @param weight each link's weight, above 0
   * @param costs each probe's cost, above 0
   * @return the problem, whose coordinates are the {@link Learnable#representatives} at those
   *     values
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  public DesignProblem problem(
      double[] values, Criterion criterion, IntToDoubleFunction weight, double[] costs) {
    LinkTargets links = links(values);
    return pose(links, costs, criterion, links.weighted(criterion, weight, link -> true));
  }

  private LinkTargets links(double[] values) {
    Arguments.length("values", values.length, inference.probes().links(), "link");
    requireDesign(
        "this choice of probes",
        "use fewer monitors, or a scheduler that needs no design, such as uniform");
    return new LinkTargets(inference, inference.learnable(values), values);
  }

  private DesignProblem pose(
      LinkTargets links, double[] costs, Objective objective, Targets targets) {
    int[] coordinates = links.learnable().coordinates();
    List<ProbeInformation> information = inference.information(links.values());
    var problem =
        new DesignProblem(
            information.stream().map(probe -> probe.restrict(coordinates)).toList(),
            costs,
            objective,
            targets,
            goal.caps());
    return sampled ? problem.sampled(inference.probes(), information, links::directions) : problem;
  }

  /**
   * Judges estimates by the goal: the squared error of its targets, with their weights.
   *
   * @param values each link's true value
   * @param estimates each link's estimate
   * @param scored the indices of the links that count, if links are the targets
   * @return the objective's {@linkplain Objective#error error}, or NaN if there is no target
   */
  public double error(double[] values, double[] estimates, int[] scored) {
    if (goal.routes().isPresent()) {
      RouteTargets routes = goal.routes().get();
      double[] truth = routes.values(values);
      double[] errors = routes.values(estimates);
      Arrays.setAll(errors, route -> errors[route] - truth[route]);
      return Targets.unknowns(routes.weights(), truth).error(goal.objective(), errors);
    }
    return Arrays.stream(scored).noneMatch(goal::matters)
        ? Double.NaN
        : Targets.unknowns(
                Arrays.stream(scored)
                    .mapToDouble(link -> goal.matters(link) ? goal.weight(link) : 0)
                    .toArray(),
                Arrays.stream(scored).mapToDouble(link -> values[link]).toArray())
            .error(
                goal.objective(),
                Arrays.stream(scored)
                    .mapToDouble(link -> estimates[link] - values[link])
                    .toArray());
  }

  /**
   * Finds the optimal design at some link values, aiming at an efficiency of 1 − 10⁻⁷ where {@link
   * DesignProblem#solve} can prove that.
   *
   * @param values one value of the unknown per link
   * @return the design, with its efficiency
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  public Design optimum(double[] values) {
    DesignProblem problem = problem(values);
    return closedForm
        .filter(form -> problem.dimension() == inference.learnable().rank())
        .map(form -> form.shares(values))
        // A closed form overflows on a route that delivers next to nothing.
        .filter(shares -> Arrays.stream(shares).allMatch(Double::isFinite))
        .map(shares -> problem.solvedBy(REFERENCE_EFFICIENCY, shares))
        .orElseGet(() -> problem.solve(REFERENCE_EFFICIENCY, Optional.empty(), progress));
  }

  /**
   * {@return a new planner for one run} Without a closed form, each solution starts from the last.
   */
  public Planner newPlanner() {
    return closedForm
        .map(ClosedForm::newPlanner)
        .orElseGet(() ->
            new Planner() {
              private Optional<Design> last = Optional.empty();

              @Override
              public double[] plan(Evidence evidence) {
                last =
                    Optional.of(problem(evidence).solve(NewtonDesign.EFFICIENCY, last, part -> {}));
                return last.get().shares();
              }
            });
  }
}
