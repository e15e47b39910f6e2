package opal.agent.fault;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A Metropolis–Hastings step along a {@link Line}, which hands a fault from some sites to others
 * that explain the same losses. No change of one site at a time can do that. Proposals lie mostly
 * near the line's two ends, where one side has nothing wrong.
 */
final class LineSampler {
  private final FaultPrior prior;
  private final double[] values;
  private final Variates random;

  LineSampler(FaultPrior prior, double[] values, Variates random) {
    this.prior = prior;
    this.values = values;
    this.random = random;
  }

  /** Tries one step, and changes the values and the likelihood if it is taken. */
  void step(Line line, RouteLikelihood likelihood) {
    step(line, likelihood, step -> 0);
  }

  /** The same, where a step also adds {@code more} to the log-likelihood. */
  void step(Line line, RouteLikelihood likelihood, DoubleUnaryOperator more) {
    // Backwards and forwards: how far the line goes until a value is 0, and that site's ordinary
    // distance from there.
    double[] room = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] near = new double[2];
    for (int k = 0; k < line.sites().length; k++) {
      int side = line.slopes()[k] > 0 ? 0 : 1;
      double rate = Math.abs(line.slopes()[k]);
      if (values[line.sites()[k]] / rate < room[side]) {
        room[side] = values[line.sites()[k]] / rate;
        near[side] = prior.ordinaryMean(line.sites()[k]) / rate;
      }
    }
    double length = room[0] + room[1];
    if (length < prior.threshold / 3) {
      return;
    }
    int side = random.below(2);
    double distance =
        random.below(2) == 0
            ? random.exponential(near[side])
            : random.logUniform(nearest(near[side], length), length);
    if (distance >= length) {
      return;
    }
    double step = side == 0 ? distance - room[0] : room[1] - distance;
    double logRatio =
        TableMath.log(
            (proposal(room[0], near[0], length) + proposal(room[1], near[1], length))
                / (proposal(distance, near[side], length)
                    + proposal(length - distance, near[1 - side], length)));
    double[] before = Arrays.stream(line.sites()).mapToDouble(site -> values[site]).toArray();
    logRatio -= prior.logDensity(line.sites());
    place(line, before, step);
    logRatio += prior.logDensity(line.sites());
    place(line, before, 0);
    if (!(logRatio > Double.NEGATIVE_INFINITY)) {
      return;
    }
    likelihood.aim(line);
    if (random.accepts(logRatio + likelihood.gainAlong(step) + more.applyAsDouble(step))) {
      likelihood.moveAlong(step);
      place(line, before, step);
    }
  }

  private void place(Line line, double[] start, double step) {
    for (int k = 0; k < start.length; k++) {
      values[line.sites()[k]] = Math.max(prior.floor(), start[k] + step * line.slopes()[k]);
    }
  }

  /**
   * Two of some links, the first drawn in proportion to its value. Moving loss between them leaves
   * their chance as it was.
   */
  Optional<Line> pairAmong(int[] links) {
    if (links.length < 2) {
      return Optional.empty();
    }
    double left = random.uniform() * RouteCount.sum(links, values);
    int one = 0;
    while (one < links.length - 1 && (left -= values[links[one]]) > 0) {
      one++;
    }
    int other = (one + 1 + random.below(links.length - 1)) % links.length;
    return Optional.of(Line.between(links[one], links[other]));
  }

  private static double nearest(double near, double length) {
    return Math.min(near, length / 10);
  }

  private static double proposal(double distance, double near, double length) {
    return Variates.exponentialDensity(distance, near)
        + Variates.logUniformDensity(distance, nearest(near, length), length);
  }
}
