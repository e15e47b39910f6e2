package opal.agent.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.design.Design;
import opal.agent.design.DesignProblem;
import opal.agent.design.NewtonDesign;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.linear.ConnectedComponents;
import opal.net.input.InputException;
import opal.net.route.ProbeSet;
import opal.net.topology.Link;
import opal.text.Limits;
import org.jspecify.annotations.Nullable;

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

  private final Inference inference;
  private final Goal goal;
  private final Optional<ClosedForm> closedForm;
  private final int largestGroup;
  private final int mostLinks;

  /**
   * Creates a designer.
   *
   * @param inference the model, bound to the candidate probes
   * @param goal what to minimise, made for the same probes
   * @throws IllegalArgumentException if the goal is for another number of probes or links
   */
  public Designer(Inference inference, Goal goal) {
    this(inference, goal, Limits.DESIGNED_LINKS);
  }

  /**
   * Creates a designer with a limit of its own on the size of designs.
   *
   * @param inference the model, bound to the candidate probes
   * @param goal what the designs minimise
   * @param mostLinks the largest group of links to design for, in place of 6,000
   * @throws IllegalArgumentException if the goal is for other probes
   */
  public Designer(Inference inference, Goal goal, int mostLinks) {
    this.mostLinks = mostLinks;
    goal.requireFor(inference.probes());
    this.inference = inference;
    this.goal = goal;
    ProbeSet probes = inference.probes();
    largestGroup =
        ConnectedComponents.of(
                Arrays.stream(inference.learnable().representatives()),
                IntStream.range(0, probes.size()).mapToObj(probes::crossed))
            .stream()
            .mapToInt(List::size)
            .max()
            .orElse(0);
    closedForm = canDesign() ? inference.closedForm(goal) : Optional.empty();
  }

  private Designer(Designer other, Inference inference) {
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
    return new Designer(this, inference.given(evidence));
  }

  /**
   * {@return a designer for {@linkplain Inference#given(List) the noise of a network}}
   *
   * @param links the network's links, in order
   */
  public Designer given(List<Link> links) {
    return new Designer(this, inference.given(links));
  }

  /**
   * {@return the most learnable links that probes tie into one group} A design takes memory that is
   * quadratic in it.
   */
  public int largestGroup() {
    return largestGroup;
  }

  /**
   * {@return whether design problems can be posed: no group has more links than the limit} If not,
   * the methods that pose or solve one throw an {@link InputException}. The inference still works.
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
    return problem(values, goal.criterion(), goal::weight, goal.costs());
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
    Arguments.length("values", values.length, inference.probes().links(), "link");
    requireDesign(
        "this choice of probes",
        "use fewer monitors, or a scheduler that needs no design, such as uniform");
    Learnable learnable = inference.learnable(values);
    int[] coordinates = learnable.coordinates();
    double[] weights =
        Arrays.stream(learnable.representatives())
            .mapToDouble(
                link ->
                    weight.applyAsDouble(link)
                        * (learnable.identifies(link)
                            ? 1
                            : inference.confoundedWeight(values[link])))
            .toArray();
    return new DesignProblem(
        inference.information(values).stream().map(probe -> probe.restrict(coordinates)).toList(),
        costs,
        criterion,
        weights);
  }

  /**
   * Finds the optimal design at some link values, aiming at an efficiency of 1 − 10⁻⁷. The time is
   * cubic in the largest group of links that probes tie together.
   *
   * @param values one value of the unknown per link
   * @return the design, with the efficiency that was proven
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  public Design optimum(double[] values) {
    DesignProblem problem = problem(values);
    return closedForm
        .filter(form -> problem.dimension() == inference.learnable().rank())
        .map(form -> form.shares(values))
        // A closed form overflows on a route that delivers next to nothing.
        .filter(shares -> Arrays.stream(shares).allMatch(Double::isFinite))
        .map(shares -> NewtonDesign.solve(problem, REFERENCE_EFFICIENCY, shares))
        .orElseGet(() -> NewtonDesign.solve(problem, REFERENCE_EFFICIENCY));
  }

  /**
   * {@return a new planner for one run} Without a closed form, each solution starts from the last.
   */
  public Planner newPlanner() {
    return closedForm
        .map(ClosedForm::newPlanner)
        .orElseGet(
            () ->
                new Planner() {
                  private @Nullable Design last;

                  @Override
                  public double[] plan(Evidence evidence) {
                    DesignProblem problem = given(evidence).problem(inference.smoothed(evidence));
                    last =
                        last == null
                            ? NewtonDesign.solve(problem, NewtonDesign.EFFICIENCY)
                            : NewtonDesign.solve(problem, NewtonDesign.EFFICIENCY, last.shares());
                    return last.shares();
                  }
                });
  }
}
