package opal.agent.model.loss;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import opal.agent.internal.fit.Survival;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparsityPattern;
import opal.agent.model.Evidence;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.agent.model.PointEstimator;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/**
 * The paper's least-squares fit to the logarithms of unicast delivery rates, clipped to loss ≥ 0.
 */
final class LogLinearEstimator implements PointEstimator {
  private final List<SparseVector> routes;
  private final SparsityPattern sparsity;

  LogLinearEstimator(ProbeSet probes) {
    routes = IntStream.range(0, probes.size()).mapToObj(m -> probes.segments(m).get(0)).toList();
    sparsity =
        new SparsityPattern(
            probes, routes.stream().map(SparseVector::indices).toArray(int[][]::new));
  }

  @Override
  public double[] estimate(Inference inference, Evidence evidence) {
    evidence.requireFor(new LossModel(), inference.probes());
    ProbeSet probes = inference.probes();
    IntPredicate sent = m -> evidence.count(m) > 0;
    Learnable fitted =
        inference.learnable().coversAll(sent)
            ? inference.learnable()
            : new Learnable(probes, m -> sent.test(m) ? probes.segments(m) : List.of());
    var normal = SparseSystem.of(sparsity, fitted.space()::isPivot);
    double[] right = new double[probes.links()];
    for (int m : IntStream.range(0, routes.size()).filter(sent).toArray()) {
      SparseVector route = routes.get(m);
      // After n losses in n, the paper takes the delivery rate to be 1/(1 + n).
      double received = evidence.received(m);
      double y =
          StrictMath.log(received > 0 ? evidence.count(m) / received : 1 + evidence.count(m));
      normal.addRankOne(m, route.values(), 1);
      for (int k = 0; k < route.size(); k++) {
        right[route.index(k)] += route.value(k) * y;
      }
    }
    double[] fit =
        normal
            .solve(right)
            .orElseThrow(() ->
                new IllegalStateException(
                    "the normal equations of independent columns are singular"));
    // Regularisation leaves values below 1e-11 where the exact answer is 0.
    return Arrays.stream(fit).map(x -> new Survival().value(x < 1e-11 ? 0 : x)).toArray();
  }
}
