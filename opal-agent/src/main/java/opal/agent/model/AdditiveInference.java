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
import opal.agent.internal.clock.ClockFit;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.internal.clock.OneWaySums;
import opal.agent.internal.fit.AdditiveLikelihood;
import opal.agent.internal.fit.AdditiveRoutes;
import opal.agent.internal.fit.Dispersions;
import opal.agent.internal.fit.LinkIntervals;
import opal.agent.internal.fit.Rounding;
import opal.agent.internal.fit.SpikeSize;
import opal.agent.internal.fit.UnclippedFit;
import opal.agent.internal.linear.SparseSystem;
import opal.net.input.InputException;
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
    Optional<UnknownClocks> clocks,
    IntToDoubleFunction dispersion)
    implements Inference {
  /** A route without noise has infinite information, so it is given this part of the noisiest's. */
  private static final double LEAST_NOISE = 1e-4;

  static AdditiveInference of(AdditiveModel model, ProbeSet probes) {
    var routes = new AdditiveRoutes(probes, model.scale);
    if (model.clocks() == Clocks.UNKNOWN && needsClocks(model, probes)) {
      return withUnknownClocks(model, probes, routes)
          .orElseThrow(() ->
              new InputException(
                  "the probes tie too many links together for unknown clocks, whose limit is about"
                      + " 6,000; probe by round trips, or take a part of the network"));
    }
    var learnable = new Learnable(probes, probes::segments);
    return new AdditiveInference(model, probes, routes, learnable, Optional.empty(), _ -> 1);
  }

  private static boolean needsClocks(AdditiveModel model, ProbeSet probes) {
    return model.measuresLatency() && probes.all().stream().anyMatch(ClockGraph::isOneWay);
  }

  /** The same probes under unknown clocks, unless the network is too large for that. */
  Optional<AdditiveInference> withUnknownClocks() {
    return withUnknownClocks(model, probes, routes);
  }

  private static Optional<AdditiveInference> withUnknownClocks(
      AdditiveModel model, ProbeSet probes, AdditiveRoutes routes) {
    return UnknownClocks.of(probes, model.scale)
        .map(clocks ->
            new AdditiveInference(
                model, probes, routes, new Learnable(clocks.graph()), Optional.of(clocks), _ -> 1));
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
    return Dispersions.estimate(measure.outcomes(), routes.get(), moments, spikes.squared())
        .adding(m -> moments[m][0] * Rounding.variance(moments[m], evidence.leastDelay(m)));
  }

  private static double[] moments(RouteMeasure measure, Probe probe, double[] sums) {
    return new double[] {
      measure.trials(probe, 0, sums), measure.total(probe, 0, sums), measure.squares(probe, 0, sums)
    };
  }

  private Dispersions dispersions(Evidence evidence) {
    evidence.requireFor(model, probes);
    Evidence level = clocks.map(unknown -> unknown.levelled(evidence)).orElse(evidence);
    return dispersions(level, probes, model.fitted(), () -> routes);
  }

  @Override
  public Inference given(Evidence evidence) {
    if (!model.family.estimatesScale()) {
      return this;
    }
    double[] found = dispersions(evidence).fitted();
    return new AdditiveInference(model, probes, routes, learnable, clocks, m -> found[m]);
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
        clocks,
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
    return clocks
        .map(unknown -> unknown.information(dispersion))
        .orElseGet(() -> routes.information(values, dispersion));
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

  private double[][] counts(Evidence evidence, Dispersions found) {
    RouteMeasure measure = model.fitted();
    double[][] counts = new double[probes.size()][];
    Arrays.setAll(counts, m -> counts(measure, m, evidence.sums(m), 1 / found.fitted()[m]));
    return counts;
  }

  /** The likelihood of some evidence, and the part that any unknown clocks have in it. */
  private record Data(
      AdditiveLikelihood likelihood, Dispersions found, Optional<UnknownClocks.Fitted> clocks) {}

  private Data data(Evidence evidence) {
    Dispersions found = dispersions(evidence);
    Optional<UnknownClocks.Fitted> fitted = clocks.map(unknown -> unknown.fit(evidence, found));
    return new Data(
        fitted
            .map(UnknownClocks.Fitted::likelihood)
            .orElseGet(() -> new AdditiveLikelihood(routes, counts(evidence, found))),
        found,
        fitted);
  }

  private double[] values(double[] x) {
    return Arrays.stream(x).map(model.scale::value).toArray();
  }

  @Override
  public double[] estimate(Evidence evidence) {
    return values(data(evidence).likelihood.maximum());
  }

  @Override
  public double[] smoothed(Evidence evidence) {
    return data(evidence).likelihood.smoothed();
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  @Override
  public Fit fit(Evidence evidence) {
    Fit fit = fit(evidence, data(evidence));
    return clocks.isEmpty() && needsClocks(model, probes)
        ? new ClockCheck(this, evidence).checked(fit)
        : fit;
  }

  private Fit fit(Evidence evidence, Data all) {
    Dispersions found = all.found;
    AdditiveLikelihood data = all.likelihood;
    // The probes tried so far may tell fewer links apart, and nothing beyond a silent link.
    Learnable learned =
        learnable.coversAll(data::tried) && links().noneMatch(data::silent)
            ? learnable
            : all.clocks
                .map(fitted -> new Learnable(fitted.graph()))
                .orElseGet(() ->
                    new Learnable(
                        probes, m -> data.tried(m) ? probes.segments(m, data::silent) : List.of()));
    RowSpace space = learned.space();
    double[] x = data.maximum();
    double[] values = values(x);
    var unclipped = new UnclippedFit(data, x, space);
    Function<double[], Diagnostics> test =
        at ->
            new Diagnostics(
                all.clocks.map(fitted -> fitted.corrected(evidence, at)).orElse(evidence),
                probes,
                model.measure().orElseThrow(),
                values(at),
                space.rank() + all.clocks.map(UnknownClocks.Fitted::offsets).orElse(0),
                () -> linearise(all, unclipped.possible(at), space),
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
    double[] floors = floors(evidence, found);
    return new Fit(
        new Assessment(
            links()
                .mapToObj(link ->
                    estimate(intervals.of(link), data.observed(link)).withFloor(floors[link]))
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

  double[] floors(Evidence evidence) {
    return floors(evidence, dispersions(evidence));
  }

  /**
   * Floors add up along a route as means do, so they are the same fit on routes' least delays.
   * Between drifting clocks the least delay is merely the first or the last, so it is left out.
   */
  private double[] floors(Evidence evidence, Dispersions found) {
    double[] unknown = links().mapToDouble(_ -> Double.NaN).toArray();
    if (!model.measuresLatency()) {
      return unknown;
    }
    double[][] counts = counts(evidence, found);
    for (int m = 0; m < counts.length; m++) {
      counts[m][0] = clocks.isPresent() && ClockGraph.isOneWay(probes.get(m)) ? 0 : counts[m][0];
      counts[m][1] = counts[m][0] > 0 ? counts[m][0] * evidence.leastDelay(m) : 0;
      if (Double.isNaN(counts[m][1])) {
        return unknown;
      }
    }
    double[] floors = new AdditiveLikelihood(routes, counts).maximum();
    IntPredicate known = clocks.isPresent() ? byRoundTrips(evidence)::identifies : _ -> true;
    return links().mapToDouble(link -> known.test(link) ? floors[link] : Double.NaN).toArray();
  }

  /** What the round trips that have had a delay identify by themselves. */
  Learnable byRoundTrips(Evidence evidence) {
    return new Learnable(
        probes,
        m ->
            ClockGraph.isOneWay(probes.get(m)) || evidence.tally(m, 0) == 0
                ? List.of()
                : probes.segments(m));
  }

  private static LinkEstimate estimate(LinkIntervals.Interval found, boolean observed) {
    return Double.isNaN(found.value())
        ? LinkEstimate.range(found.low(), found.high(), observed)
        : LinkEstimate.identified(found.value(), found.low(), found.high());
  }

  /** Half an event keeps the information finite on a link that has had none. */
  private Optional<Linearisation> linearise(Data all, double[] x, RowSpace space) {
    AdditiveLikelihood data = all.likelihood;
    double[] variances = all.found.fitted();
    double[] inside = data.padded(x, 0.5);
    Optional<ClockFit.Errors> errors = all.clocks.map(fitted -> fitted.errors(x));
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
                scores.add(m, counts(measure, m, sums.clone(), 1 / variances[m]), score);
                if (errors.isPresent()) {
                  double mean = model.scale.mean(probes.crossed(m), x);
                  errors.get().addScore(m, new OneWaySums(sums), mean, variances[m], score);
                }
              }

              @Override
              public int nuisances() {
                return clocks.map(unknown -> 2 * unknown.graph().size()).orElse(0);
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
