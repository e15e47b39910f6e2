package opal.benchmark;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.design.Design;
import opal.agent.design.DesignProblem;
import opal.agent.design.NewtonDesign;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.loss.LossModel;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.ShortestPaths;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The A-optimal design for all 4,950 pairs of a 100-link star, beside the plain dense
 * multiplicative algorithm.
 */
final class DesignSpeed {
  private static final int LINKS = 100;

  private DesignSpeed() {}

  static void measure(Bench bench) {
    Topology star = Generators.star(LINKS);
    Set<String> leaves = ProbeGenerator.leaves(star);
    var probes =
        new ProbeSet(
            star,
            new ProbeGenerator(star, new ShortestPaths(star), ProbeGenerator.Kind.UNICAST)
                .probes(leaves, leaves));
    double[] loss = new SplittableRandom(1).doubles(LINKS, 0, 0.9).toArray();
    Inference inference = new LossModel().bind(probes, Estimator.MLE);
    long start = System.nanoTime();
    Design design =
        NewtonDesign.solve(
            new Designer(inference, new Goal(probes, Criterion.A, Goal.Cost.PROBES)).problem(loss),
            NewtonDesign.EFFICIENCY);
    long between = System.nanoTime();
    double plain = multiplicative(probes, loss);
    double ours = (between - start) / 1e9;
    double theirs = (System.nanoTime() - between) / 1e9;
    boolean same =
        design.efficiency() >= NewtonDesign.EFFICIENCY
            && Math.abs(design.value() / plain - 1) <= 1 - NewtonDesign.EFFICIENCY;
    bench.report(
        "A-optimal design, 4,950 probes, 512 MB heap",
        String.format(
            Locale.ROOT,
            "%.2f s, multiplicative %.1f s: %.0fx (criteria %.6g and %.6g)",
            ours,
            theirs,
            theirs / ours,
            design.value(),
            plain),
        "20x",
        same && theirs >= 20 * ours);
  }

  /**
   * φ ← φ · √gain with EJML's dense products, until the same proof of efficiency. Returns the
   * criterion.
   */
  private static double multiplicative(ProbeSet probes, double[] loss) {
    var vectors = new DMatrixRMaj(probes.size(), LINKS);
    for (int m = 0; m < probes.size(); m++) {
      double delivery =
          Arrays.stream(probes.crossed(m))
              .mapToDouble(link -> 1 - loss[link])
              .reduce(1, (a, b) -> a * b);
      for (int link : probes.crossed(m)) {
        vectors.set(m, link, Math.sqrt(delivery / (1 - delivery)) / (1 - loss[link]));
      }
    }
    double[] shares =
        DoubleStream.generate(() -> 1.0 / probes.size()).limit(probes.size()).toArray();
    var work = new DMatrixRMaj(probes.size(), LINKS);
    var covariance = new DMatrixRMaj(LINKS, LINKS);
    while (true) {
      work.setTo(vectors);
      CommonOps_DDRM.multRows(shares, work);
      CommonOps_DDRM.multTransA(vectors, work, covariance);
      CommonOps_DDRM.invertSPD(covariance, covariance);
      CommonOps_DDRM.mult(vectors, covariance, work);
      CommonOps_DDRM.elementMult(work, work);
      double[] gains = CommonOps_DDRM.sumRows(work, null).data;
      double criterion = CommonOps_DDRM.trace(covariance);
      if (criterion / Arrays.stream(gains).max().orElseThrow() >= NewtonDesign.EFFICIENCY) {
        return criterion;
      }
      double[] before = shares;
      shares =
          DesignProblem.normalised(
              IntStream.range(0, gains.length)
                  .mapToDouble(m -> before[m] * Math.sqrt(gains[m]))
                  .toArray());
    }
  }
}
