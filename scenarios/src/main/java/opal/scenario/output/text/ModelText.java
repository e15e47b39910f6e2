package opal.scenario.output.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import opal.agent.analysis.Misfit;
import opal.agent.model.Clocks;
import opal.agent.model.Diagnostics;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteResidual;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.output.table.LinkNames;
import opal.text.Names;

/** Words where the data contradict the model, and what they could not test. */
final class ModelText {
  private static final int ROUTES = 3;

  private ModelText() {}

  /** The factor is that of the worst interval, and a mean if it is of several runs. */
  static String dependence(Optional<String> link, double factor, long runs) {
    return String.format(
        Locale.ROOT,
        "the outcomes come in bursts or drift%s. The intervals allow for it; taken as independent,"
            + " the worst would be too narrow by a factor of %.1f%s",
        link.map(name -> ", most on routes over " + name).orElse(""),
        factor,
        runs > 1 ? ", on average over those runs" : "");
  }

  /**
   * Names the routes that do not fit, and the likely cause.
   *
   * @param separate how to estimate the directions apart in this command
   * @param clocks how to say there that clocks are unknown
   */
  static String misfit(
      ObservationModel model,
      Topology topology,
      ProbeSet probes,
      Misfit misfit,
      String separate,
      String clocks) {
    if (misfit.cause().isOfClocks()) {
      return ClockText.conflict(model, probes, misfit, clocks);
    }
    List<String> routes =
        misfit.routes().stream().map(route -> route(model, probes, route)).toList();
    String cause =
        misfit.cause() == Misfit.Cause.DIRECTIONS
            ? "the two directions of "
                + (misfit.asymmetric().isEmpty()
                    ? "a link"
                    : LinkNames.of(topology, misfit.asymmetric()))
                + " differ; "
                + separate
            : "packets did not take the routes that the topology gives, or are not all treated"
                + " alike";
    if (model.measuresLatency()
        && model.clocks() == Clocks.SYNCHRONISED
        && misfit.routes().stream()
            .map(route -> probes.get(route.probe()).routes().getFirst())
            .anyMatch(route -> !route.source().equals(route.target()))) {
      cause += ". If instead the clocks are not synchronised, " + clocks;
    }
    return "the links' estimates do not fit "
        + Names.some(routes, ROUTES)
        + ". Likely cause: "
        + cause
        + ". The intervals are widened, but the wrong link may be blamed";
  }

  private static String route(ObservationModel model, ProbeSet probes, RouteResidual residual) {
    Probe probe = probes.get(residual.probe());
    return (probe.receivers() == 1
            ? LinkNames.of(probe)
            : probe.routes().get(residual.receiver()).toString())
        + " ("
        + model.format(residual.observed())
        + " where they give "
        + model.format(residual.expected())
        + ")";
  }

  /** What the intervals take on trust, if anything. */
  static List<String> basis(Diagnostics.Basis basis) {
    return switch (basis) {
      case ORDER -> List.of();
      case LACK_OF_FIT ->
          List.of(
              "The records show too little of the packets' order to reveal bursts, so"
                  + " independence is assumed, except where routes disagree. Bursts would make the"
                  + " intervals too narrow.");
      case ASSUMED ->
          List.of(
              "The records show too little of the packets' order to reveal bursts, so"
                  + " independence is assumed. Bursts would make the intervals too narrow; record"
                  + " single packets, or repeat the rows.");
    };
  }

  /** Says so if the variances are not exact. */
  static List<String> variances(boolean sampled) {
    return sampled
        ? List.of(
            "The network is too large for exact variances, so they are sampled. Each interval's"
                + " width has a standard error of at most 5% of itself.")
        : List.of();
  }

  static List<String> oneWay(List<Route> unprobed) {
    return unprobed.isEmpty()
        ? List.of()
        : List.of(
            "Each link is assumed to be alike both ways, as no probe went this way: "
                + Names.some(unprobed.stream().map(Route::toString).toList(), 6));
  }
}
