package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.internal.linear.SparseSystem;
import opal.net.span.RowSpace;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of some counts on {@link AdditiveRoutes}, and what they show of each link
 * directly. Arrays by link hold x, on the routes' {@link Scale}.
 */
public final class AdditiveLikelihood {
  /**
   * Planning assumes that every link is at least this part short of the worst. Otherwise a dead
   * link would attract ever more of the probes.
   */
  public static final double LEAST_KEPT = 0.01;

  final AdditiveRoutes routes;
  final Scale scale;
  private final LikelihoodTerm[] terms;
  private final double[][] counts;
  private final @Nullable Nuisance nuisance;
  private final int[] tried;
  private final double[] exposure;

  /** Each probe's total, spread evenly over its links. */
  private final double[] totals;

  private final boolean[] observed;

  /**
   * Takes each probe's counts, as {@link LikelihoodTerm} lays them out. A route's dispersion enters
   * by dividing both its trials and its total, as in any quasi-likelihood.
   */
  public AdditiveLikelihood(AdditiveRoutes routes, double[][] counts) {
    this(routes, counts, null);
  }

  /** The profile likelihood of the links, beside some nuisance unknowns. */
  public AdditiveLikelihood(Nuisance nuisance) {
    this(
        nuisance.routes(),
        nuisance.profile(new double[nuisance.routes().probes.links()]).counts(),
        nuisance);
  }

  private AdditiveLikelihood(
      AdditiveRoutes routes, double[][] counts, @Nullable Nuisance nuisance) {
    this.nuisance = nuisance;
    this.routes = routes;
    this.counts = counts;
    terms = routes.terms;
    tried = IntStream.range(0, terms.length).filter(this::tried).toArray();
    exposure = new double[routes.probes.links()];
    totals = new double[exposure.length];
    observed = new boolean[exposure.length];
    double all = 0;
    for (int probe : tried) {
      terms[probe].addExposure(routes.scale, counts[probe], exposure);
      all += Math.abs(counts[probe][1]);
      for (int link : terms[probe].links()) {
        observed[link] = true;
        totals[link] += counts[probe][1] / terms[probe].links().length;
      }
    }
    double crossings = Arrays.stream(exposure).sum();
    scale = routes.scale.near(crossings > 0 ? Math.max(1e-12, all / crossings) : 1);
  }

  double trials(int probe) {
    return counts[probe][0];
  }

  /** How many of a unicast probe's trials bear on each of its links. */
  double exposure(int probe) {
    return scale.exposure(counts[probe][0], counts[probe][1]);
  }

  /** Whether a probe has had a trial. */
  public boolean tried(int probe) {
    return trials(probe) > 0;
  }

  /** Whether a trial was routed over the link. */
  public boolean observed(int link) {
    return observed[link];
  }

  /** Whether a trial is known to have crossed the link. */
  boolean alive(int link) {
    return exposure[link] > 0;
  }

  /** Whether the link was tried and never seen to pass a trial, so that its x is +∞. */
  public boolean silent(int link) {
    return observed[link] && !alive(link);
  }

  /** How far one more event would move a link's x; 0 if there are no events to count. */
  public double step(int link) {
    return alive(link) ? scale.step(exposure[link], 1) : 0;
  }

  /** The maximum of the likelihood. Where links are confounded, it is one among many. */
  public double[] maximum() {
    double[] start = perLink(link -> silent(link) ? Double.POSITIVE_INFINITY : start(link));
    // Nuisance unknowns can make up for any rise in a link, so the likelihood may level off.
    double pull = nuisance == null ? scale.pull() : scale.prior().rate();
    double[] x = InteriorPoint.maximum(this, system(this::alive), start, pull);
    return perLink(link -> Math.min(x[link], scale.ceiling()));
  }

  /** Each link's value, not its x, at the posterior mode under the scale's prior. */
  public double[] smoothed() {
    Scale.Prior prior = scale.prior();
    double[] x =
        InteriorPoint.mode(
            this, system(link -> true), perLink(this::start), prior.shape(), prior.rate());
    return perLink(link -> Math.min(scale.worst() * (1 - LEAST_KEPT), scale.value(x[link])));
  }

  private double start(int link) {
    return scale.start(totals[link], exposure[link]);
  }

  private SparseSystem system(IntPredicate free) {
    return SparseSystem.of(routes.sparsity, free);
  }

  /** Each x as if its link had had some more events. */
  public double[] padded(double[] x, double events) {
    return perLink(link -> alive(link) ? scale.padded(x[link], exposure[link], events) : x[link]);
  }

  /** The Fisher information of all the trials, about the pivots of the space that they span. */
  public SparseSystem information(double[] x, RowSpace space) {
    return information(x, space, Dispersions.ones(terms.length).fitted(), new double[x.length]);
  }

  /** The same if each probe's variance is multiplied by a dispersion. It also adds the gradient. */
  SparseSystem information(double[] x, RowSpace space, double[] dispersions, double[] gradient) {
    var information = SparseSystem.of(routes.sparsity, space);
    double[][] at = profile(x).counts();
    addNuisance(information);
    for (int probe : tried) {
      double dispersion = dispersions[probe];
      double[] own =
          dispersion == 1
              ? at[probe]
              : Arrays.stream(at[probe]).map(count -> count / dispersion).toArray();
      terms[probe].addDerivatives(scale, own, x, gradient, information, true);
    }
    return information;
  }

  /** Adds the gradient that some counts of a probe give. */
  @FunctionalInterface
  public interface Scores {
    void add(int probe, double[] counts, double[] gradient);
  }

  /** The gradient at x, as a linear function of any part of the counts. */
  public Scores scores(double[] x) {
    var scores = new LikelihoodTerm.Score[terms.length];
    return (probe, part, gradient) -> {
      if (tried(probe)) {
        if (scores[probe] == null) {
          scores[probe] = terms[probe].score(scale, x);
        }
        scores[probe].add(part, gradient);
      }
    };
  }

  /** Minus the log-likelihood, up to a constant. */
  double value(double[] x) {
    Nuisance.Profile at = profile(x);
    double sum = at.cost();
    for (int probe : tried) {
      sum += terms[probe].value(scale, at.counts()[probe], x);
    }
    return sum;
  }

  /**
   * Adds the gradient of that, and its Hessian or, if {@code expected}, the Hessian's expectation.
   */
  void addDerivatives(double[] x, double[] gradient, SparseSystem hessian, boolean expected) {
    double[][] at = profile(x).counts();
    addNuisance(hessian);
    for (int probe : tried) {
      terms[probe].addDerivatives(scale, at[probe], x, gradient, hessian, expected);
    }
  }

  private Nuisance.Profile profile(double[] x) {
    return nuisance == null ? new Nuisance.Profile(counts, 0) : nuisance.profile(x);
  }

  private void addNuisance(SparseSystem hessian) {
    if (nuisance != null) {
      nuisance.addCurvature(hessian);
    }
  }

  double[] perLink(IntToDoubleFunction value) {
    return IntStream.range(0, exposure.length).mapToDouble(value).toArray();
  }
}
