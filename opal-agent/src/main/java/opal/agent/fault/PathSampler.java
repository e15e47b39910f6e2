package opal.agent.fault;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One chain's draw of the path that each {@link UnroutedFlow} took. */
final class PathSampler {
  private final FaultProblem problem;
  private final FlowPaths flows;
  private final double[] values;
  private final Variates random;
  private final RouteLikelihood known;
  private final double[] logs;

  PathSampler(FaultProblem problem, double[] values, Variates random) {
    this.problem = problem;
    this.values = values;
    this.random = random;
    flows = problem.flows;
    known = new RouteLikelihood(problem.sites, problem.known);
    logs =
        new double
            [IntStream.range(0, flows.size()).map(flow -> flows.of(flow).length).max().orElse(0)];
  }

  /**
   * Moves loss among links that the same flows may cross. The paths are summed out, as a draw of
   * them would hold a fault to the link that it was drawn for. So they must be drawn again
   * afterwards.
   */
  void exchange(LineSampler sampler) {
    known.setTo(values);
    for (FlowPaths.Twins twins : flows.twins) {
      if (RouteCount.sum(twins.links(), values) > problem.threshold) {
        sampler
            .pairAmong(twins.links())
            .ifPresent(line -> sampler.step(line, known, step -> gain(twins, line, step)));
      }
    }
  }

  private double gain(FlowPaths.Twins twins, Line line, double step) {
    double[] before = problem.sites.totals(values);
    double[] after = before.clone();
    for (int k = 0; k < line.sites().length; k++) {
      after[line.sites()[k]] += step * line.slopes()[k];
    }
    double gain = 0;
    for (int flow : twins.flows()) {
      gain += logMarginal(flow, after) - logMarginal(flow, before);
    }
    return gain;
  }

  private double logMarginal(int flow, double[] totals) {
    double highest = weigh(flow, totals);
    double sum = 0;
    for (int path = 0; path < flows.of(flow).length; path++) {
      sum += TableMath.exp(logs[path] - highest);
    }
    return highest + TableMath.log(sum);
  }

  /**
   * Leaves the log-likelihood of each of a flow's paths in {@link #logs}, and returns the highest.
   */
  private double weigh(int flow, double[] totals) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int path = 0; path < flows.of(flow).length; path++) {
      logs[path] = logLikelihood(flow, path, totals);
      highest = Math.max(highest, logs[path]);
    }
    return highest;
  }

  private double logLikelihood(int flow, int path, double[] totals) {
    double attenuation = RouteCount.sum(flows.of(flow)[path], totals);
    double lost = flows.lost(flow);
    return ((lost > 0 ? lost * RouteCount.logLoss(attenuation) : 0)
            - (flows.sent(flow) - lost) * attenuation)
        / problem.flowFactor;
  }

  /** The known routes, and then each flow on a path drawn given the values. */
  List<RouteCount> draw() {
    double[] totals = problem.sites.totals(values);
    List<RouteCount> routes = new ArrayList<>(problem.known.size() + flows.size());
    routes.addAll(problem.known);
    for (int flow = 0; flow < flows.size(); flow++) {
      routes.add(
          new RouteCount(
              flows.of(flow)[drawPath(flow, totals)],
              flows.sent(flow) / problem.flowFactor,
              flows.lost(flow) / problem.flowFactor,
              0));
    }
    return routes;
  }

  private int drawPath(int flow, double[] totals) {
    int count = flows.of(flow).length;
    // Most flows lost nothing, so that a path's likelihood is near 1 and rejection sampling ends at
    // once.
    for (int tries = 0; tries < 4 && flows.lost(flow) == 0; tries++) {
      int path = random.below(count);
      if (random.accepts(logLikelihood(flow, path, totals))) {
        return path;
      }
    }
    double highest = weigh(flow, totals);
    double sum = 0;
    for (int path = 0; path < count; path++) {
      sum += TableMath.exp(logs[path] - highest);
      logs[path] = sum;
    }
    double drawn = random.uniform() * sum;
    int path = 0;
    while (path < count - 1 && logs[path] < drawn) {
      path++;
    }
    return path;
  }
}
