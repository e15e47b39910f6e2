package opal.agent.model;

import java.util.List;
import java.util.stream.IntStream;
import opal.agent.internal.fit.InverseInformation;
import opal.agent.internal.fit.Likelihood;
import opal.agent.internal.linear.SparseSystem;
import opal.net.span.SparseVector;

/**
 * The likelihood of a {@link DecayModel}'s evidence, as a function of x. It is not concave, and
 * levels off as a route's signal vanishes.
 */
final class DecayLikelihood implements Likelihood {
  /** A route without signal is given this information, so that the matrix can still be inverted. */
  private static final double LEAST_INFORMATION = 1e-100;

  private final Decay decay;
  private final List<SparseVector> routes;
  private final Evidence evidence;
  private final int[] measured;

  /** For each link, how many times the measured probes crossed it. */
  private final double[] crossings;

  DecayLikelihood(Decay decay, List<SparseVector> routes, int links, Evidence evidence) {
    this.decay = decay;
    this.routes = routes;
    this.evidence = evidence;
    measured = IntStream.range(0, routes.size()).filter(this::measured).toArray();
    crossings = new double[links];
    for (int probe : measured) {
      add(probe, trials(probe), crossings);
    }
  }

  private double trials(int probe) {
    return evidence.tally(probe, Decay.MEASURED);
  }

  private double ones(int probe) {
    return evidence.tally(probe, Decay.ONES);
  }

  /** Adds a multiple of a probe's row of the routing matrix. */
  private void add(int probe, double multiple, double[] sum) {
    SparseVector route = routes.get(probe);
    for (int k = 0; k < route.size(); k++) {
      sum[route.index(k)] += multiple * route.value(k);
    }
  }

  boolean measured(int probe) {
    return trials(probe) > 0;
  }

  boolean observed(int link) {
    return crossings[link] > 0;
  }

  /** How much x grows if a good link is given this many more readings of 1. */
  double padding(int link, double ones) {
    return observed(link)
        ? StrictMath.log1p(ones / (decay.chance() * crossings[link])) / decay.rate()
        : 0;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int probe : measured) {
      double one = decay.one(routes.get(probe).dot(x));
      sum -=
          (ones(probe) > 0 ? ones(probe) * StrictMath.log(one) : 0)
              + (trials(probe) - ones(probe)) * StrictMath.log1p(-one);
    }
    return sum;
  }

  @Override
  public void addDerivatives(
      double[] x, double[] gradient, SparseSystem hessian, boolean expected) {
    for (int probe : measured) {
      double y = routes.get(probe).dot(x);
      double one = decay.one(y);
      double slope = decay.slope(y);
      double score = score(y, trials(probe), ones(probe));
      add(probe, score, gradient);
      double curvature =
          expected
              ? Math.max(LEAST_INFORMATION, trials(probe) * slope * slope / (one * (1 - one)))
              : slope
                      * slope
                      * (ones(probe) / (one * one)
                          + (trials(probe) - ones(probe)) / ((1 - one) * (1 - one)))
                  - decay.rate() * score;
      hessian.addRankOne(probe, routes.get(probe).values(), curvature);
    }
  }

  /** The derivative of minus the log-likelihood of some trials by their route's sum of x. */
  private double score(double y, double trials, double ones) {
    double one = decay.one(y);
    return decay.slope(y) * (trials * one - ones) / (one * (1 - one));
  }

  /**
   * How batches of probes move the estimate, at a point where every observed link has x above 0.
   */
  Linearisation linearisation(double[] x, InverseInformation inverse) {
    return new Linearisation() {
      @Override
      public void addScore(int probe, double[] sums, double[] score) {
        if (measured(probe)) {
          add(
              probe,
              score(routes.get(probe).dot(x), sums[2 + Decay.MEASURED], sums[2 + Decay.ONES]),
              score);
        }
      }

      @Override
      public double[] influence(double[] score) {
        return inverse.times(score);
      }

      @Override
      public double variance(int link) {
        return inverse.variance(link);
      }

      @Override
      public double step(int link) {
        return padding(link, 1);
      }
    };
  }
}
