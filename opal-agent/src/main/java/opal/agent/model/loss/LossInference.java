package opal.agent.model.loss;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.fit.InteriorPoint;
import opal.agent.internal.fit.InverseInformation;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparsityPattern;
import opal.agent.model.Assessment;
import opal.agent.model.ClosedForm;
import opal.agent.model.Diagnostics;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.agent.model.Linearisation;
import opal.agent.model.LinkEstimate;
import opal.agent.model.SharedValue;
import opal.net.internal.Require;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;

/** Estimates of link loss from any mix of unicast and multicast probes. */
final class LossInference implements Inference {
  static final LossModel MODEL = new LossModel();

  /**
   * Planning assumes that every link delivers at least this fraction. Otherwise a dead link would
   * attract ever more of the probes.
   */
  static final double LEAST_DELIVERY = 0.01;

  /** A lossless link has infinite information, so the criterion takes it at this loss. */
  static final double LEAST_LOSS = 1e-9;

  private final ProbeSet probes;
  private final LikelihoodTerm[] terms;
  private final Learnable learnable;
  private final SparsityPattern sparsity;

  LossInference(ProbeSet probes) {
    this.probes = probes;
    terms = new LikelihoodTerm[probes.size()];
    Arrays.setAll(
        terms,
        m ->
            probes.get(m).receivers() == 1
                ? new PathTerm(m, probes.segments(m).get(0))
                : new TreeTerm(m, probes.get(m), probes.crossed(m)));
    learnable = new Learnable(probes, probes::segments);
    sparsity =
        new SparsityPattern(
            probes, Arrays.stream(terms).map(LikelihoodTerm::links).toArray(int[][]::new));
  }

  static double loss(double x) {
    return x == 0 ? 0 : -StrictMath.expm1(-x);
  }

  @Override
  public ProbeSet probes() {
    return probes;
  }

  @Override
  public Learnable learnable() {
    return learnable;
  }

  @Override
  public Learnable learnable(double[] loss) {
    Arguments.probabilities("values", loss, probes.links(), learnable::crosses);
    return Arrays.stream(loss).allMatch(value -> value < 1)
        ? learnable
        : new Learnable(probes, m -> probes.segments(m, link -> loss[link] == 1));
  }

  /** What the probes sent so far can tell apart, leaving out what lies beyond a silent link. */
  private Learnable learned(LossLikelihood data) {
    IntPredicate sent = m -> data.evidence().count(m) > 0;
    boolean whole = learnable.coversAll(sent) && links().noneMatch(data::silent);
    return whole
        ? learnable
        : new Learnable(probes, m -> sent.test(m) ? probes.segments(m, data::silent) : List.of());
  }

  @Override
  public List<ProbeInformation> information(double[] loss) {
    Arguments.probabilities("values", loss, probes.links(), learnable::crosses);
    double[] x = perLink(link -> -StrictMath.log1p(-Math.max(LEAST_LOSS, loss[link])));
    double[] inverseDelivery = perLink(link -> loss[link] < 1 ? 1 / (1 - loss[link]) : 0);
    return Arrays.stream(terms).map(term -> term.information(x, inverseDelivery)).toList();
  }

  @Override
  public double confoundedWeight(double loss) {
    Require.probability("value", loss);
    return 1 / ((1 - loss) * (1 - loss));
  }

  @Override
  public double[] estimate(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    var data = new LossLikelihood(terms, probes.links(), evidence);
    return Arrays.stream(maximum(data)).map(LossInference::loss).toArray();
  }

  private double[] maximum(LossLikelihood data) {
    double[] start =
        perLink(link -> data.silent(link) ? Double.POSITIVE_INFINITY : data.guess(link));
    return InteriorPoint.maximum(data, new SparseSystem(sparsity, data::alive), start);
  }

  /** The prior is half a loss and one delivery on each link. */
  @Override
  public double[] smoothed(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    var data = new LossLikelihood(terms, probes.links(), evidence);
    double[] x =
        InteriorPoint.mode(
            data, new SparseSystem(sparsity, link -> true), perLink(data::guess), 0.5, 1);
    return perLink(link -> Math.min(1 - LEAST_DELIVERY, loss(x[link])));
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  /**
   * The variance is taken as if each link had lost z² more packets. That keeps the intervals from
   * collapsing where few losses were seen, and fades where many were.
   */
  @Override
  public Fit fit(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    var data = new LossLikelihood(terms, probes.links(), evidence);
    Learnable learned = learned(data);
    RowSpace space = learned.space();
    double[] x = maximum(data);
    var diagnostics =
        new Diagnostics(
            evidence,
            probes,
            new LossMeasure(),
            perLink(link -> loss(x[link])),
            space.rank(),
            () -> linearise(data, x, space));
    SparseSystem information =
        information(data, padded(data, x, WaldIntervals.Z * WaldIntervals.Z), space);
    var bounds =
        new WaldIntervals(
            space, learned.rows(), x, information, diagnostics::factor, diagnostics::shift);
    var silent = new SilentLinks(probes, data, bounds, diagnostics);
    List<LinkEstimate> estimates = new ArrayList<>();
    for (int link = 0; link < x.length; link++) {
      double low = loss(bounds.low(link));
      double high = loss(bounds.high(link));
      if (data.silent(link)) {
        estimates.add(silent.estimate(link));
      } else {
        estimates.add(
            learned.identifies(link)
                ? LinkEstimate.identified(loss(x[link]), low, high)
                : LinkEstimate.range(low, high, data.observed(link)));
      }
    }
    List<List<Integer>> confounded = learned.confounded();
    List<SharedValue> shared = new ArrayList<>(silent.shared());
    bounds
        .largestSums(confounded)
        .forEach(
            sum ->
                shared.add(
                    SharedValue.of(
                        sum.row().indices(),
                        sum.value(),
                        sum.low(),
                        sum.high(),
                        LossInference::loss)));
    return new Fit(
        new Assessment(
            estimates, Stream.concat(confounded.stream(), silent.confounded().stream()).toList()),
        shared,
        diagnostics,
        Optional.of(links().mapToObj(link -> loss(x[link])).toList()),
        bounds.sampled());
  }

  /** Half a loss keeps the information finite on a link that has lost nothing. */
  private Optional<Linearisation> linearise(LossLikelihood data, double[] x, RowSpace space) {
    double[] inside = padded(data, x, 0.5);
    return InverseInformation.of(information(data, inside, space))
        .map(inverse -> new LossLinearisation(terms, data, inside, inverse));
  }

  private double[] padded(LossLikelihood data, double[] x, double losses) {
    return perLink(link -> data.alive(link) ? x[link] + data.padding(link, losses) : x[link]);
  }

  private SparseSystem information(LossLikelihood data, double[] x, RowSpace space) {
    var information = new SparseSystem(sparsity, space);
    data.addDerivatives(x, new double[x.length], information, true);
    return information;
  }

  @Override
  public Optional<ClosedForm> closedForm(Goal goal) {
    goal.requireFor(probes);
    boolean basis =
        probes.size() == learnable.rank()
            && Arrays.stream(terms).allMatch(PathTerm.class::isInstance);
    return basis ? Optional.of(new BasisAllocation(probes, learnable, goal)) : Optional.empty();
  }

  private IntStream links() {
    return IntStream.range(0, probes.links());
  }

  private double[] perLink(IntToDoubleFunction value) {
    return links().mapToDouble(value).toArray();
  }
}
