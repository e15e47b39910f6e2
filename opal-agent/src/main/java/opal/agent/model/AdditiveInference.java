package opal.agent.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.fit.AdditiveLikelihood;
import opal.agent.internal.fit.AdditiveRoutes;
import opal.agent.internal.fit.Dispersions;
import opal.agent.internal.fit.LinkIntervals;
import opal.agent.internal.fit.SpikeSize;
import opal.agent.internal.fit.UnclippedFit;
import opal.agent.internal.linear.SparseSystem;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;
import opal.net.topology.Link;
import org.jspecify.annotations.Nullable;

/**
 * The inference of every {@link AdditiveModel}. It hands the evidence to the fit in {@code
 * internal.fit} as plain counts, and puts the answer into the types of this package.
 *
 * @param dispersion each probe's, as {@link #information} takes it
 */
record AdditiveInference(
    AdditiveModel model,
    ProbeSet probes,
    AdditiveRoutes routes,
    Learnable learnable,
    IntToDoubleFunction dispersion)
    implements Inference {
  /** A route without noise has infinite information, so it is given this part of the noisiest's. */
  private static final double LEAST_NOISE = 1e-4;

  AdditiveInference(AdditiveModel model, ProbeSet probes) {
    this(
        model,
        probes,
        new AdditiveRoutes(probes, model.scale),
        new Learnable(probes, probes::segments),
        probe -> 1);
  }

  /** Each probe's factor on the variance that the measure's family gives its trials. */
  static Dispersions dispersions(
      Evidence evidence, ProbeSet probes, RouteMeasure measure, Supplier<AdditiveRoutes> routes) {
    if (!measure.outcomes().estimatesScale()) {
      return Dispersions.ones(probes.size());
    }
    double[][] moments = new double[probes.size()][];
    Arrays.setAll(moments, m -> moments(measure, probes.get(m), evidence.sums(m)));
    var spikes = new SpikeSize(measure.outcomes(), moments);
    evidence.forEachBatch((_, m, sums) -> {
      if (m < moments.length) {
        spikes.add(m, moments(measure, probes.get(m), sums));
      }
    });
    return Dispersions.estimate(measure.outcomes(), routes.get(), moments, spikes.squared());
  }

  private static double[] moments(RouteMeasure measure, Probe probe, double[] sums) {
    return new double[] {
      measure.trials(probe, 0, sums), measure.total(probe, 0, sums), measure.squares(probe, 0, sums)
    };
  }

  private Dispersions dispersions(Evidence evidence) {
    evidence.requireFor(model, probes);
    return dispersions(evidence, probes, model.fitted(), () -> routes);
  }

  @Override
  public Inference given(Evidence evidence) {
    if (!model.family.estimatesScale()) {
      return this;
    }
    double[] found = dispersions(evidence).fitted();
    return new AdditiveInference(model, probes, routes, learnable, m -> found[m]);
  }

  @Override
  public Inference given(List<Link> links) {
    if (!model.family.estimatesScale()) {
      return this;
    }
    double[] noise = links.stream().mapToDouble(model::noise).toArray();
    Arguments.amounts("noise", noise, probes.links(), "link");
    double least = Math.max(1e-12, LEAST_NOISE * Arrays.stream(noise).max().orElse(0));
    return new AdditiveInference(
        model,
        probes,
        routes,
        learnable,
        m -> Arrays.stream(probes.crossed(m)).mapToDouble(l -> Math.max(least, noise[l])).sum());
  }

  private void requirePossible(double[] values) {
    if (model.family.countsEvents()) {
      Arguments.probabilities("values", values, probes.links(), learnable::crosses);
    } else {
      Arguments.amounts("values", values, probes.links(), "link");
    }
  }

  @Override
  public Learnable learnable(double[] values) {
    requirePossible(values);
    IntPredicate dead = link -> values[link] >= model.scale.worst();
    return links().noneMatch(dead)
        ? learnable
        : new Learnable(probes, m -> model.scale.measured(probes, m, dead));
  }

  @Override
  public List<ProbeInformation> information(double[] values) {
    requirePossible(values);
    return routes.information(values, dispersion);
  }

  @Override
  public double confoundedWeight(double value) {
    if (model.family.countsEvents()) {
      Require.probability("value", value);
    }
    double kept = Math.max(0, 1 - value / model.scale.worst());
    return 1 / (kept * kept);
  }

  /** Turns a probe's sums into the counts that the fit reads, in place. */
  private double[] counts(RouteMeasure measure, int m, double[] sums, double weight) {
    Probe probe = probes.get(m);
    double trials = measure.trials(probe, 0, sums);
    sums[1] = probe.receivers() > 1 ? trials - sums[1] : weight * measure.total(probe, 0, sums);
    sums[0] = weight * trials;
    return sums;
  }

  private AdditiveLikelihood likelihood(Evidence evidence, Dispersions found) {
    RouteMeasure measure = model.fitted();

    double[][] counts = new double[probes.size()][];
    Arrays.setAll(counts, m -> counts(measure, m, evidence.sums(m), 1 / found.fitted()[m]));
    return new AdditiveLikelihood(routes, counts);
  }

  private double[] values(double[] x) {
    return Arrays.stream(x).map(model.scale::value).toArray();
  }

  @Override
  public double[] estimate(Evidence evidence) {
    return values(likelihood(evidence, dispersions(evidence)).maximum());
  }

  @Override
  public double[] smoothed(Evidence evidence) {
    return likelihood(evidence, dispersions(evidence)).smoothed();
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  @Override
  public Fit fit(Evidence evidence) {
    Dispersions found = dispersions(evidence);
    AdditiveLikelihood data = likelihood(evidence, found);
    // The probes tried so far may tell fewer links apart, and nothing beyond a silent link.
    Learnable learned =
        learnable.coversAll(data::tried) && links().noneMatch(data::silent)
            ? learnable
            : new Learnable(
                probes, m -> data.tried(m) ? probes.segments(m, data::silent) : List.of());
    RowSpace space = learned.space();
    double[] x = data.maximum();
    double[] values = values(x);
    var unclipped = new UnclippedFit(data, x, space);
    Function<double[], Diagnostics> test =
        at ->
            new Diagnostics(
                evidence,
                probes,
                model.measure().orElseThrow(),
                values(at),
                space.rank(),
                () -> linearise(data, found, at, space),
                found);
    Diagnostics atMaximum = test.apply(x);
    // The maximum's own bias can look like bursts or a misfit, which a test without it then lacks.
    Diagnostics diagnostics =
        (atMaximum.largestFactor() > 1 ? unclipped.withoutBias() : Optional.<double[]>empty())
            .map(test)
            .filter(other ->
                other.misfits().isEmpty() && other.largestFactor() < atMaximum.largestFactor())
            .orElse(atMaximum);
    var intervals =
        new LinkIntervals(unclipped, learned.rows(), diagnostics::factor, diagnostics::shift);
    List<List<Integer>> confounded = learned.confounded();
    IntToDoubleFunction floors = floors(evidence, found);
    return new Fit(
        new Assessment(
            links()
                .mapToObj(link ->
                    estimate(intervals.of(link), data.observed(link))
                        .withFloor(floors.applyAsDouble(link)))
                .toList(),
            intervals.confounded(confounded)),
        intervals.groups(confounded).stream()
            .map(group ->
                new SharedValue(group.links(), estimate(group.together(), true), group.least()))
            .toList(),
        diagnostics,
        Optional.of(Arrays.stream(values).boxed().toList()),
        intervals.sampled());
  }

  /** Floors add up along a route as means do, so they are the same fit on routes' least delays. */
  private IntToDoubleFunction floors(Evidence evidence, Dispersions found) {
    if (!model.measuresLatency()) {
      return _ -> Double.NaN;
    }
    double[][] counts = new double[probes.size()][];
    Arrays.setAll(counts, m -> counts(model.fitted(), m, evidence.sums(m), 1 / found.fitted()[m]));
    for (int m = 0; m < counts.length; m++) {
      counts[m][1] = counts[m][0] > 0 ? counts[m][0] * evidence.leastDelay(m) : 0;
      if (Double.isNaN(counts[m][1])) {
        return _ -> Double.NaN;
      }
    }
    double[] floors = new AdditiveLikelihood(routes, counts).maximum();
    return link -> floors[link];
  }

  private static LinkEstimate estimate(LinkIntervals.Interval found, boolean observed) {
    return Double.isNaN(found.value())
        ? LinkEstimate.range(found.low(), found.high(), observed)
        : LinkEstimate.identified(found.value(), found.low(), found.high());
  }

  /** Half an event keeps the information finite on a link that has had none. */
  private Optional<Linearisation> linearise(
      AdditiveLikelihood data, Dispersions found, double[] x, RowSpace space) {
    double[] inside = data.padded(x, 0.5);
    RouteMeasure measure = model.measure().orElseThrow();

    AdditiveLikelihood.Scores scores = data.scores(inside);
    SparseSystem information = data.information(inside, space);
    return information
        .solver()
        .map(solver ->
            new Linearisation() {
              // It replaces the factor that the solver uses, so it is made last.
              private SparseSystem.@Nullable SelectedInverse inverse;

              @Override
              public void addScore(int m, double[] sums, double[] score) {
                scores.add(m, counts(measure, m, sums.clone(), 1 / found.fitted()[m]), score);
              }

              @Override
              public double[] influence(double[] score) {
                return solver.apply(score);
              }

              @Override
              public double variance(int link) {
                inverse = inverse == null ? information.invert().orElseThrow() : inverse;
                return information.isFree(link) ? inverse.get(link, link) : 0;
              }

              @Override
              public double step(int link) {
                return data.step(link);
              }
            });
  }

  @Override
  public Optional<ClosedForm> closedForm(Goal goal) {
    goal.requireFor(probes);
    return goal.isClassical() ? model.closedForm(this, goal) : Optional.empty();
  }

  private IntStream links() {
    return IntStream.range(0, probes.links());
  }
}
