package opal.agent.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.model.ClockConflict;
import opal.agent.model.Diagnostics;
import opal.agent.model.Estimator;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteResidual;
import opal.agent.model.Steadiness;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;

/**
 * Where the data contradict the model, and which of its assumptions they could not test. The
 * intervals already allow for what is found.
 *
 * @param basis what the allowance for bursts rests on
 * @param dependence the link where bursts or drift matter most, and the factor by which an interval
 *     for independent outcomes would be too narrow there
 * @param misfit the routes that the links do not explain
 * @param oneWay of links whose directions are taken to be alike, each direction that no probe took
 *     while the other was, as a route of one hop
 */
public record ModelCheck(
    Diagnostics.Basis basis,
    Optional<Steadiness.Misfit> dependence,
    Optional<Misfit> misfit,
    List<Route> oneWay) {
  /**
   * Completes a fit's diagnostics. A misfit takes one more fit, with a value for each direction.
   *
   * @param model the model
   * @param topology the network
   * @param evidence the outcomes
   * @param diagnostics those of the fit to that evidence
   * @return the check
   */
  public static ModelCheck of(
      ObservationModel model, Topology topology, Evidence evidence, Diagnostics diagnostics) {
    Optional<Misfit> misfit =
        diagnostics.misfits().isEmpty()
            ? Optional.empty()
            : Optional.of(explain(model, topology, evidence, diagnostics.misfits()));
    return new ModelCheck(
        diagnostics.basis(),
        diagnostics.dependence(),
        misfit,
        model.payload().isPresent() ? List.of() : unprobed(topology, evidence));
  }

  /**
   * Completes a whole fit's diagnostics. A conflict between clocks takes the place of any misfit.
   *
   * @param model the model
   * @param topology the network
   * @param evidence the outcomes
   * @param fit the fit to that evidence
   * @return the check
   */
  public static ModelCheck of(
      ObservationModel model, Topology topology, Evidence evidence, Fit fit) {
    Diagnostics found = fit.diagnostics();
    return fit.clockConflict()
        .map(conflict -> new Misfit(conflict.routes(), cause(conflict), List.of()))
        .map(misfit ->
            new ModelCheck(
                found.basis(),
                found.dependence(),
                Optional.of(misfit),
                unprobed(topology, evidence)))
        .orElseGet(() -> of(model, topology, evidence, found));
  }

  private static Misfit.Cause cause(ClockConflict conflict) {
    return switch (conflict.sign()) {
      case NEGATIVE -> Misfit.Cause.NEGATIVE_DELAYS;
      case DRIFT -> Misfit.Cause.CLOCK_DRIFT;
      case OFFSET -> Misfit.Cause.CLOCK_OFFSETS;
    };
  }

  private static Misfit explain(
      ObservationModel model, Topology topology, Evidence evidence, List<RouteResidual> routes) {
    if (!topology.directed()) {
      Topology both = topology.bothWays();
      Fit separate = model.bind(new ProbeSet(both, evidence.probes()), Estimator.MLE).fit(evidence);
      if (separate.diagnostics().misfits().isEmpty()) {
        List<LinkEstimate> links = separate.assessment().links();
        List<Integer> asymmetric =
            IntStream.range(0, topology.links().size())
                .filter(link -> apart(links.get(2 * link), links.get(2 * link + 1)))
                .boxed()
                .toList();
        return new Misfit(routes, Misfit.Cause.DIRECTIONS, asymmetric);
      }
    }
    return new Misfit(routes, Misfit.Cause.ROUTES, List.of());
  }

  private static boolean apart(LinkEstimate one, LinkEstimate other) {
    return one.low() > other.high() || other.low() > one.high();
  }

  private static List<Route> unprobed(Topology topology, Evidence evidence) {
    if (topology.directed()) {
      return List.of();
    }
    var forwards = new BitSet();
    var backwards = new BitSet();
    for (int m = 0; m < evidence.probes().size(); m++) {
      Probe probe = evidence.probes().get(m);
      for (int hop = 0; hop < probe.hops() && evidence.count(m) > 0; hop++) {
        int link = topology.link(probe.from(hop), probe.to(hop));
        (topology.links().get(link).source().equals(probe.from(hop)) ? forwards : backwards)
            .set(link);
      }
    }
    return IntStream.range(0, topology.links().size())
        .filter(link -> forwards.get(link) != backwards.get(link))
        .mapToObj(link ->
            forwards.get(link) ? topology.links().get(link).reversed() : topology.links().get(link))
        .map(link -> new Route(List.of(link.source(), link.target())))
        .toList();
  }
}
