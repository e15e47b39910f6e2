package opal.agent.model.delay;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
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
import opal.agent.model.Diagnostics;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.agent.model.Linearisation;
import opal.agent.model.LinkEstimate;
import opal.agent.model.SharedValue;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;

/** Estimates of delay variance, which adds up along a route. */
final class DelayInference implements Inference {
  private static final DelayModel MODEL = new DelayModel();

  /**
   * A link without jitter has infinite information, so the criterion takes it at this part of the
   * largest variance.
   */
  private static final double LEAST_SHARE = 1e-4;

  private final ProbeSet probes;
  private final SparseVector[] rows;
  private final Learnable learnable;
  private final SparsityPattern sparsity;

  DelayInference(ProbeSet probes) {
    this.probes = probes;
    rows =
        IntStream.range(0, probes.size())
            .mapToObj(m -> probes.segments(m).get(0))
            .toArray(SparseVector[]::new);
    learnable = new Learnable(probes, m -> List.of(rows[m]));
    sparsity =
        new SparsityPattern(
            probes, Stream.of(rows).map(SparseVector::indices).toArray(int[][]::new));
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
  public List<ProbeInformation> information(double[] variance) {
    Arguments.amounts("values", variance, probes.links(), "link");
    double floor = Math.max(1e-12, LEAST_SHARE * Arrays.stream(variance).max().orElse(0));
    double[] floored = Arrays.stream(variance).map(value -> Math.max(floor, value)).toArray();
    return Stream.of(rows)
        .map(
            row ->
                ProbeInformation.rankOne(
                    row.indices(),
                    Arrays.stream(row.values())
                        .map(crossings -> crossings / (Math.sqrt(2) * row.dot(floored)))
                        .toArray()))
        .toList();
  }

  /** The degrees of freedom of the routes over each link. */
  private double[] support(DelayLikelihood data) {
    double[] support = new double[probes.links()];
    for (int m = 0; m < rows.length; m++) {
      for (int k = 0; k < rows[m].size(); k++) {
        support[rows[m].index(k)] += data.freedom(m);
      }
    }
    return support;
  }

  private double[] typical() {
    return DoubleStream.generate(() -> 1).limit(probes.links()).toArray();
  }

  private double[] maximum(DelayLikelihood data) {
    double[] support = support(data);
    return InteriorPoint.maximum(
        data, new SparseSystem(sparsity, link -> support[link] > 0), typical());
  }

  @Override
  public double[] estimate(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    var data = new DelayLikelihood(rows, evidence);
    return Arrays.stream(maximum(data)).map(x -> x * data.unit()).toArray();
  }

  /** The prior's mode is the typical link's variance. */
  @Override
  public double[] smoothed(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    var data = new DelayLikelihood(rows, evidence);
    return Arrays.stream(
            InteriorPoint.mode(data, new SparseSystem(sparsity, link -> true), typical(), 1, 1))
        .map(x -> x * data.unit())
        .toArray();
  }

  /**
   * A variance's standard error grows with the variance, so it is taken a little above the
   * estimate.
   */
  @Override
  public Fit fit(Evidence evidence) {
    evidence.requireFor(MODEL, probes);
    var data = new DelayLikelihood(rows, evidence);
    IntPredicate timed = m -> data.freedom(m) > 0;
    Learnable learned =
        learnable.coversAll(timed)
            ? learnable
            : new Learnable(probes, m -> timed.test(m) ? List.of(rows[m]) : List.of());
    RowSpace space = learned.space();
    double[] x = maximum(data);
    double[] support = support(data);
    var information = new SparseSystem(sparsity, space::isPivot);
    data.addDerivatives(
        IntStream.range(0, x.length)
            .mapToDouble(
                link -> (x[link] + 1e-7) * (1 + WaldIntervals.Z / Math.sqrt(1 + support[link])))
            .toArray(),
        new double[x.length],
        information,
        true);
    var diagnostics =
        new Diagnostics(
            evidence,
            probes,
            new DelayMeasure(),
            Arrays.stream(x).map(value -> value * data.unit()).toArray(),
            space.rank(),
            () -> linearise(data, x, space));
    var bounds =
        new WaldIntervals(
            space, learned.rows(), x, information, diagnostics::factor, diagnostics::shift);
    var assessment =
        new Assessment(
            IntStream.range(0, x.length)
                .mapToObj(
                    link -> {
                      double low = data.unit() * bounds.low(link);
                      double high = data.unit() * bounds.high(link);
                      return learned.identifies(link)
                          ? LinkEstimate.identified(data.unit() * x[link], low, high)
                          : LinkEstimate.range(low, high, learned.crosses(link));
                    })
                .toList(),
            learned.confounded());
    List<SharedValue> shared =
        bounds.largestSums(assessment.confounded()).stream()
            .map(
                sum ->
                    SharedValue.of(
                        sum.row().indices(),
                        sum.value(),
                        sum.low(),
                        sum.high(),
                        value -> value * data.unit()))
            .toList();
    return new Fit(assessment, shared, diagnostics, Optional.empty(), bounds.sampled());
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  private Optional<Linearisation> linearise(DelayLikelihood data, double[] x, RowSpace space) {
    double[] inside = Arrays.stream(x).map(value -> value + 1e-7).toArray();
    var information = new SparseSystem(sparsity, space::isPivot);
    data.addDerivatives(inside, new double[x.length], information, true);
    return InverseInformation.of(information)
        .map(inverse -> new DelayLinearisation(rows, inside, data.unit(), inverse));
  }
}
