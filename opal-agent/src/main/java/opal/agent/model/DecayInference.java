package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.fit.InteriorPoint;
import opal.agent.internal.fit.InverseInformation;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparsityPattern;
import opal.net.internal.Require;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;

/** Estimates of a {@link DecayModel}'s links. */
final class DecayInference implements Inference {
  /** A perfect link has infinite information, so the criterion takes it at this value. */
  private static final double LEAST_VALUE = 1e-9;

  /**
   * Planning assumes that every link keeps at least this much. Otherwise a dead link would attract
   * ever more of the probes.
   */
  private static final double LEAST_KEPT = 0.01;

  /** An estimate of w below this is rounded to 0, which the solver only approaches. */
  private static final double NOTHING_KEPT = 1e-5;

  /** The prior, and the solver's barrier, weigh a link by this power of its w. */
  private static final double PRIOR_POWER = 4;

  /**
   * Less {@link #doubt} than this would widen an interval by under 1% a hop, which is not worth a
   * second inversion.
   */
  private static final double NEGLIGIBLE_DOUBT = 0.01;

  private final DecayModel model;
  private final Decay decay;
  private final ProbeSet probes;
  private final List<SparseVector> routes;
  private final Learnable learnable;
  private final SparsityPattern sparsity;

  DecayInference(DecayModel model, Decay decay, ProbeSet probes) {
    this.model = model;
    this.decay = decay;
    this.probes = probes;
    routes = IntStream.range(0, probes.size()).mapToObj(m -> probes.segments(m).get(0)).toList();
    learnable = new Learnable(probes, m -> List.of(routes.get(m)));
    sparsity =
        new SparsityPattern(
            probes, routes.stream().map(SparseVector::indices).toArray(int[][]::new));
  }

  @Override
  public ProbeSet probes() {
    return probes;
  }

  @Override
  public Learnable learnable() {
    return learnable;
  }

  /**
   * A route over a link that keeps nothing tells only of that link, and only if the signal meets
   * such a link just once.
   */
  @Override
  public Learnable learnable(double[] values) {
    Arguments.probabilities("values", values, probes.links(), learnable::crosses);
    IntPredicate dead = link -> decay.kept(values[link]) == 0;
    if (IntStream.range(0, values.length).noneMatch(dead)) {
      return learnable;
    }
    return new Learnable(
        probes,
        m -> {
          SparseVector deadLinks = routes.get(m).filter(dead);
          double meetings = decay.power() * Arrays.stream(deadLinks.values()).sum();
          return meetings > 1 ? List.of() : List.of(meetings == 0 ? routes.get(m) : deadLinks);
        });
  }

  /** It is g gᵀ / (p (1 − p)), for the probability p of reading 1 and its gradient g. */
  @Override
  public List<ProbeInformation> information(double[] values) {
    Arguments.probabilities("values", values, probes.links(), learnable::crosses);
    double[] kept = perLink(link -> decay.kept(Math.max(LEAST_VALUE, values[link])));
    return routes.stream().map(route -> information(route, kept)).toList();
  }

  private ProbeInformation information(SparseVector route, double[] kept) {
    double logSignal = 0;
    double deadMeetings = 0;
    for (int k = 0; k < route.size(); k++) {
      double meetings = decay.power() * route.value(k);
      if (kept[route.index(k)] > 0) {
        logSignal += meetings * StrictMath.log(kept[route.index(k)]);
      } else {
        deadMeetings += meetings;
      }
    }
    double one = decay.chance() * (deadMeetings > 0 ? 1 : -StrictMath.expm1(logSignal));
    double scale = decay.sensitivity() * StrictMath.exp(logSignal) / Math.sqrt(one * (1 - one));
    double[] gradient = new double[route.size()];
    for (int k = 0; k < gradient.length; k++) {
      double w = kept[route.index(k)];
      if (deadMeetings == 0) {
        gradient[k] = scale * route.value(k) / w;
      } else if (deadMeetings == 1 && w == 0) {
        gradient[k] = scale;
      }
    }
    return ProbeInformation.rankOne(route.indices(), gradient);
  }

  @Override
  public double confoundedWeight(double value) {
    Require.probability("value", value);
    return 1 / (decay.kept(value) * decay.kept(value));
  }

  private DecayLikelihood likelihood(Evidence evidence) {
    evidence.requireFor(model, probes);
    return new DecayLikelihood(decay, routes, probes.links(), evidence);
  }

  /**
   * The fits start with every link nearly perfect, where the likelihood is steep. Where routes have
   * no signal left it is almost flat, and the solver would stall.
   */
  private double[] start() {
    return perLink(link -> 0.02 * decay.worst());
  }

  private double[] maximum(DecayLikelihood data) {
    double[] x =
        InteriorPoint.maximum(
            data, new SparseSystem(sparsity, data::observed), start(), PRIOR_POWER / decay.worst());
    return perLink(link -> Math.min(x[link], largestX()));
  }

  private double largestX() {
    return -decay.worst() * StrictMath.log(NOTHING_KEPT);
  }

  private double value(double x) {
    return x < largestX() ? decay.value(x) : decay.worst();
  }

  @Override
  public double[] estimate(Evidence evidence) {
    return Arrays.stream(maximum(likelihood(evidence))).map(this::value).toArray();
  }

  /** The prior is half a reading of 1 on each link, and a few of 0. */
  @Override
  public double[] smoothed(Evidence evidence) {
    double[] x =
        InteriorPoint.mode(
            likelihood(evidence),
            new SparseSystem(sparsity, link -> true),
            start(),
            0.5,
            PRIOR_POWER / decay.worst());
    return perLink(link -> Math.min(decay.worst() * (1 - LEAST_KEPT), decay.value(x[link])));
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  /**
   * The variance is taken as if each link had z² more readings of 1, which keeps the intervals from
   * collapsing on good links.
   */
  @Override
  public Fit fit(Evidence evidence) {
    DecayLikelihood data = likelihood(evidence);
    Learnable learned =
        learnable.coversAll(data::measured)
            ? learnable
            : new Learnable(probes, m -> data.measured(m) ? List.of(routes.get(m)) : List.of());
    RowSpace space = learned.space();
    double[] x = maximum(data);
    var diagnostics =
        new Diagnostics(
            evidence,
            probes,
            decay,
            perLink(link -> value(x[link])),
            space.rank(),
            () -> linearise(data, x, space));
    double[] padded = padded(data, x, WaldIntervals.Z * WaldIntervals.Z);
    var bounds =
        new WaldIntervals(
            space,
            learned.rows(),
            x,
            informationOfX(data, padded, space),
            diagnostics::factor,
            diagnostics::shift);
    double[] doubt =
        perLink(link -> learned.identifies(link) ? doubt(bounds.high(link) - x[link]) : 0);
    WaldIntervals doubting =
        Arrays.stream(doubt).allMatch(each -> each < NEGLIGIBLE_DOUBT)
            ? bounds
            : new WaldIntervals(
                space,
                learned.rows(),
                x,
                informationOfX(
                    data, perLink(link -> padded[link] + doubt[link] / decay.rate()), space),
                link -> diagnostics.factor(link) * StrictMath.exp(-2 * doubt[link]),
                diagnostics::shift);
    List<LinkEstimate> links = new ArrayList<>();
    for (int link = 0; link < x.length; link++) {
      double low = Math.min(bounds.low(link), doubting.low(link));
      double high = Math.max(bounds.high(link), doubting.high(link));
      links.add(
          learned.identifies(link)
              ? LinkEstimate.identified(
                  value(x[link]), value(lowEnd(x[link], low, high)), value(highEnd(x[link], high)))
              : LinkEstimate.range(value(low), value(high), data.observed(link)));
    }
    List<List<Integer>> confounded = learned.confounded();
    List<SharedValue> shared =
        bounds.largestSums(confounded).stream()
            .map(
                sum ->
                    SharedValue.of(
                        sum.row().indices(),
                        sum.value(),
                        lowEnd(sum.value(), sum.low(), sum.high()),
                        highEnd(sum.value(), sum.high()),
                        this::value))
            .toList();
    return new Fit(
        new Assessment(links, confounded), shared, diagnostics, Optional.empty(), bounds.sampled());
  }

  /**
   * A count is linear in the signal e^(−rate · x), not in x, so the Wald interval on x is redrawn
   * to be symmetric in the signal. Otherwise it would end too low on a link whose signal may have
   * vanished.
   */
  private double highEnd(double x, double high) {
    return x - StrictMath.log1p(-Math.min(1, decay.rate() * (high - x))) / decay.rate();
  }

  /** Where the Wald interval is cut off at 0, its upper end gives the radius. */
  private double lowEnd(double x, double low, double high) {
    double radius = low > 0 ? x - low : Math.max(x, high - x);
    return Math.max(0, x - StrictMath.log1p(decay.rate() * radius) / decay.rate());
  }

  /**
   * A link is measured through the others on its routes, and its error grows as their signal falls.
   * Where that signal is itself uncertain, the variance at the estimates is too small. This is the
   * logarithm of the factor by which a link's signal is therefore lowered in the other links'
   * variances: it is of second order in the link's standard error, so it soon fades.
   */
  private double doubt(double radius) {
    double relativeError = decay.rate() * radius / WaldIntervals.Z;
    return Math.min(1, 2 * relativeError * relativeError);
  }

  private Optional<Linearisation> linearise(DecayLikelihood data, double[] x, RowSpace space) {
    double[] inside = padded(data, x, 0.5);
    return InverseInformation.of(informationOfX(data, inside, space))
        .map(inverse -> data.linearisation(inside, inverse));
  }

  private double[] padded(DecayLikelihood data, double[] x, double ones) {
    return perLink(link -> x[link] + data.padding(link, ones));
  }

  private SparseSystem informationOfX(DecayLikelihood data, double[] x, RowSpace space) {
    var information = new SparseSystem(sparsity, space::isPivot);
    data.addDerivatives(x, new double[x.length], information, true);
    return information;
  }

  private double[] perLink(IntToDoubleFunction value) {
    return IntStream.range(0, probes.links()).mapToDouble(value).toArray();
  }
}
