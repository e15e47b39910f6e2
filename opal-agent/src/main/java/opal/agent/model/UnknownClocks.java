package opal.agent.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.clock.ClockFit;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.internal.clock.Drifts;
import opal.agent.internal.clock.OneWaySums;
import opal.agent.internal.fit.AdditiveLikelihood;
import opal.agent.internal.fit.Dispersions;
import opal.agent.internal.fit.Nuisance;
import opal.agent.internal.fit.Scale;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/** What an {@link AdditiveInference} of latency does differently if clocks are unknown. */
record UnknownClocks(ClockGraph graph, Nuisance.Layout layout) {
  /** Nothing if the network is too large. */
  static Optional<UnknownClocks> of(ProbeSet probes, Scale scale) {
    var graph = new ClockGraph(probes, _ -> true);
    return ClockFit.layout(graph, scale).map(layout -> new UnknownClocks(graph, layout));
  }

  /** The graph of the probes that have had a delay. */
  ClockGraph tried(List<OneWaySums> sums) {
    return sums.stream().allMatch(own -> own.count() > 0)
        ? graph
        : new ClockGraph(graph.probes(), m -> sums.get(m).count() > 0);
  }

  /** The evidence without its drift, which would otherwise count as noise. */
  Evidence levelled(Evidence evidence) {
    List<OneWaySums> sums = OneWaySums.of(graph.probes(), evidence::sums);
    Drifts drifts = Drifts.of(tried(sums), sums);
    return evidence.mapped(sums.size(), m -> drifts.levelling(m, sums.get(m)));
  }

  /** The clocks' part in the fit of some evidence. */
  record Fitted(ClockGraph graph, ClockFit clocks, Nuisance nuisance) {
    AdditiveLikelihood likelihood() {
      return new AdditiveLikelihood(nuisance);
    }

    /** How many offsets are fitted. */
    int offsets() {
      return (int) graph.forest().count();
    }

    /** The clocks that best suit some values of the links. */
    ClockFit.Errors errors(double[] x) {
      return clocks.at(nuisance.at(x));
    }

    /** The evidence as those clocks would have given it if they were true. */
    Evidence corrected(Evidence evidence, double[] x) {
      return evidence.mapped(graph.probes().size(), errors(x)::correction);
    }
  }

  Fitted fit(Evidence evidence, Dispersions found) {
    List<OneWaySums> sums = OneWaySums.of(graph.probes(), evidence::sums);
    ClockGraph tried = tried(sums);
    var clocks = new ClockFit(tried, sums);
    return new Fitted(tried, clocks, clocks.nuisance(layout, found.fitted()));
  }

  /**
   * Each probe's information about the links and then the offsets. Drift is left out, as it costs
   * next to nothing while the probes are interleaved.
   */
  List<ProbeInformation> information(IntToDoubleFunction variance) {
    ProbeSet probes = graph.probes();
    return IntStream.range(0, probes.size())
        .mapToObj(m -> {
          SparseVector links = probes.segments(m).getFirst();
          int[] ends = graph.ends(m);
          double root = 1 / Math.sqrt(variance.applyAsDouble(m));
          return ProbeInformation.rankOne(
              IntStream.concat(
                      Arrays.stream(links.indices()),
                      Arrays.stream(ends).map(clock -> probes.links() + clock))
                  .toArray(),
              DoubleStream.concat(
                      Arrays.stream(links.values()), DoubleStream.of(-1, 1).limit(ends.length))
                  .map(coefficient -> root * coefficient)
                  .toArray());
        })
        .toList();
  }
}
