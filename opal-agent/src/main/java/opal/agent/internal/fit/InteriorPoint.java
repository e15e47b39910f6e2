package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.internal.linear.SparseSystem;

/**
 * Maximises a likelihood over x ≥ 0 by a primal-dual interior-point method. The barrier τ Σ ln x
 * acts as τ pseudo-observations on each link, so stopping the path early gives a smoothed estimate.
 * It also picks one point where the data leave a direction free. A fit takes about 20 sparse
 * solutions.
 */
final class InteriorPoint {
  private static final double LAST_BARRIER = 1e-12;

  /**
   * One step leaves each value at least this fraction of what it was, so that it stays positive.
   */
  private static final double KEEP = 0.005;

  private static final int MOST_STEPS = 300;

  private final AdditiveLikelihood likelihood;
  private final SparseSystem system;
  private final int[] free;
  private double rate;
  private final double[] multiplier;
  private final double[] curvature;
  private double[] x;
  private double fit;
  private double barrier;

  private InteriorPoint(
      AdditiveLikelihood likelihood,
      SparseSystem system,
      double[] start,
      double barrier,
      double rate) {
    this.likelihood = likelihood;
    this.system = system;
    this.rate = rate;
    this.barrier = barrier;
    free = IntStream.range(0, start.length).filter(system::isFree).toArray();
    x = start.clone();
    fit = likelihood.value(x);
    multiplier = Arrays.stream(start).map(value -> barrier / value).toArray();
    curvature = new double[start.length];
  }

  /**
   * The maximum over the system's free links, from a positive start. The others keep their values.
   * The barrier is τ Σ (ln x − pull · x), with a {@linkplain Scale#pull pull} that may be 0.
   */
  static double[] maximum(
      AdditiveLikelihood likelihood, SparseSystem system, double[] start, double pull) {
    var path = new InteriorPoint(likelihood, system, start, 1, pull);
    for (int step = 0; step < MOST_STEPS; step++) {
      double decrement = path.step();
      if (path.barrier == LAST_BARRIER && decrement < 10 * LAST_BARRIER) {
        break;
      }
      if (decrement < 10 * path.barrier * path.free.length) {
        path.barrier = Math.max(LAST_BARRIER, path.barrier / 50);
        path.rate = pull * path.barrier;
      }
    }
    for (int link : path.free) {
      // A value within a ten-thousandth of a standard error of 0 is rounded to 0.
      path.x[link] =
          path.x[link] * path.x[link] * Math.abs(path.curvature[link]) < 1e-8 && path.x[link] < 1e-5
              ? 0
              : path.x[link];
    }
    return path.x;
  }

  /**
   * The posterior mode under a gamma prior x^shape · e^(−rate·x), to a small fraction of a standard
   * error.
   */
  static double[] mode(
      AdditiveLikelihood likelihood,
      SparseSystem system,
      double[] start,
      double shape,
      double rate) {
    var path = new InteriorPoint(likelihood, system, start, shape, rate);
    double decrement = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS && decrement > 0.01; step++) {
      decrement = path.step();
    }
    return path.x;
  }

  /** Takes a Newton step and returns its decrement, or 0 if no progress can be made. */
  private double step() {
    double[] descent = new double[x.length];
    double[] direction = direction(descent, false).or(() -> direction(descent, true)).orElse(null);
    if (direction == null) {
      return 0;
    }
    double decrement = 0;
    for (int link : free) {
      decrement += descent[link] * direction[link];
      multiplier[link] =
          Math.max(
              KEEP * multiplier[link], (barrier - multiplier[link] * direction[link]) / x[link]);
    }
    for (double length = 1; length > 1e-12; length /= 2) {
      double[] next = x.clone();
      double change = 0;
      for (int link : free) {
        next[link] = Math.max(KEEP * x[link], x[link] + length * direction[link]);
        change += rate * (next[link] - x[link]) - barrier * StrictMath.log(next[link] / x[link]);
      }
      double nextFit = likelihood.value(next);
      if (nextFit - fit + change <= 1e-13 * (1 + Math.abs(fit)) - 1e-4 * length * decrement) {
        x = next;
        fit = nextFit;
        return decrement;
      }
    }
    return 0;
  }

  /** Newton's direction, if that Hessian is positive definite. */
  private Optional<double[]> direction(double[] descent, boolean expected) {
    Arrays.fill(descent, 0);
    system.clear();
    likelihood.addDerivatives(x, descent, system, expected);
    for (int link : free) {
      descent[link] = barrier / x[link] - rate - descent[link];
      curvature[link] = system.diagonal(link);
      system.addDiagonal(link, multiplier[link] / x[link]);
    }
    return system.solveRoughly(descent);
  }
}
