package opal.agent.plan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import opal.agent.design.Criterion;
import opal.agent.model.Capability;
import opal.agent.model.Clocks;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.ObservationModel;
import opal.agent.model.loss.LossModel;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.ShortestPaths;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Names;

/**
 * Works out which probes to send on a network, and how many, from the values that its links state.
 * {@code opal plan} is a caller of it.
 *
 * <pre>{@code
 * Topology network = TopologyReader.read(Path.of("links.csv"), System.err::println);
 * Plan plan = new ProbePlanner(network).precision(0.01).plan();
 * System.out.println(plan.totalProbes() + " probes");
 * }</pre>
 *
 * <p>Each setter changes this planner and returns it.
 */
public final class ProbePlanner {
  private final Topology topology;
  private ObservationModel model = new LossModel();
  private ProbeGenerator generator;
  private Optional<List<Probe>> probes = Optional.empty();
  private Optional<Designer> designer = Optional.empty();
  private Criterion criterion = Criterion.A;
  private Goal.Cost cost = Goal.Cost.PROBES;
  private OptionalDouble precision = OptionalDouble.empty();

  /**
   * A planner of unicast probes for loss, between monitors that it places itself.
   *
   * @param topology the network, whose links state the values to plan for
   */
  public ProbePlanner(Topology topology) {
    this.topology = requireNonNull(topology, "topology");
    generator =
        new ProbeGenerator(topology, new ShortestPaths(topology), ProbeGenerator.Kind.UNICAST);
  }

  /**
   * Sets what is to be learned of each link.
   *
   * @param unknown the model; loss unless set
   * @return this planner
   */
  public ProbePlanner model(ObservationModel unknown) {
    model = requireNonNull(unknown, "model");
    return this;
  }

  /**
   * Lists the probes to choose from, in place of generated ones.
   *
   * @param candidates one or more probes
   * @return this planner
   * @throws IllegalArgumentException if there is none
   */
  public ProbePlanner probes(List<Probe> candidates) {
    if (candidates.isEmpty()) {
      throw new IllegalArgumentException("a plan needs at least one probe");
    }
    probes = Optional.of(List.copyOf(candidates));
    return this;
  }

  /**
   * Sets how monitors would probe each other: for the probes, unless they are listed, and for the
   * advice on a further monitor.
   *
   * @param between a generator on this network; unicast along shortest paths unless set
   * @return this planner
   */
  public ProbePlanner generator(ProbeGenerator between) {
    generator = requireNonNull(between, "generator");
    return this;
  }

  /**
   * Sets what the probes are spent for.
   *
   * @param minimised the criterion; A unless set
   * @param counted what the budget counts; probes unless set
   * @return this planner
   */
  public ProbePlanner goal(Criterion minimised, Goal.Cost counted) {
    criterion = requireNonNull(minimised, "criterion");
    cost = requireNonNull(counted, "cost");
    return this;
  }

  /**
   * Gives a design problem that is already posed, as one with link weights must be. Its probes and
   * goal replace those set here.
   *
   * @param posed the model's designer for probes on this network
   * @return this planner
   * @throws IllegalArgumentException if it is for another number of links
   */
  public ProbePlanner designer(Designer posed) {
    if (posed.inference().probes().links() != topology.links().size()) {
      throw new IllegalArgumentException("the designer is for another network");
    }
    designer = Optional.of(posed);
    return this;
  }

  /**
   * Sets the half-width that each identifiable link's 95% interval is to reach.
   *
   * @param halfWidth above 0; the model's usual precision unless set
   * @return this planner
   * @throws IllegalArgumentException if it is not a finite number above 0
   */
  public ProbePlanner precision(double halfWidth) {
    if (!(halfWidth > 0 && Double.isFinite(halfWidth))) {
      throw new IllegalArgumentException("the precision must be above 0, not " + halfWidth);
    }
    precision = OptionalDouble.of(halfWidth);
    return this;
  }

  /**
   * Solves the design problem: exactly on a small network, and by {@linkplain Designer#isSampled
   * sampling} on a large one.
   *
   * @return the plan
   * @throws InputException if a link does not state its value, the model does not suit the network
   *     or the probes, or a precision was set that cannot be reached
   */
  public Plan plan() {
    model.check(topology);
    requireStated();
    var plan = new Plan(topology, model, designer.orElseGet(this::pose), precision, generator);
    if (precision.isPresent()) {
      plan.requireReachable();
    }
    return plan;
  }

  /** A plan for default values would look as sure as one for real ones. */
  private void requireStated() {
    List<String> unstated =
        topology.links().stream()
            .filter(link -> !model.isStated(link))
            .map(Link::toString)
            .toList();
    if (!unstated.isEmpty()) {
      throw new InputException(
          "a plan needs each link's "
              + model.quantity()
              + ", and none is stated for "
              + Names.some(unstated, 3)
              + "; state a guess with Topology.map and Link.with");
    }
  }

  private Designer pose() {
    var candidates = new ProbeSet(topology, probes.orElseGet(this::generate));
    Inference inference = model.bind(candidates, Estimator.MLE);
    return new Designer(inference, new Goal(candidates, criterion, cost));
  }

  private List<Probe> generate() {

    if (!model.can(Capability.USE_ANY_ROUTE)) {
      Set<String> leaves = ProbeGenerator.leaves(topology);
      return new ProbeGenerator(
              topology, new ShortestPaths(topology), ProbeGenerator.Kind.MULTICAST)
          .probes(leaves, leaves);
    }
    Set<String> monitors = generator.placeMonitors(Set.of());
    List<Probe> out = generator.probes(monitors, monitors);
    return model.clocks() == Clocks.UNKNOWN ? generator.bothWays(out, monitors) : out;
  }
}
