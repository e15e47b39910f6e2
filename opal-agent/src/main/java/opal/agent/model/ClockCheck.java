package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.internal.clock.Drifts;
import opal.agent.internal.clock.OneWaySums;
import opal.net.route.ProbeSet;

/** Holds a fit of latency against its assumption that the clocks are synchronised. */
final class ClockCheck {
  private static final int MOST_NAMED = 20;

  private final AdditiveInference inference;
  private final ProbeSet probes;
  private final Evidence evidence;
  private final List<OneWaySums> sums;

  ClockCheck(AdditiveInference inference, Evidence evidence) {
    this.inference = inference;
    this.evidence = evidence;
    probes = inference.probes();
    sums = OneWaySums.of(probes, evidence::sums);
  }

  /**
   * The fit itself or, if the clocks disagree, one that gives only what holds whatever they read.
   */
  Fit checked(Fit fit) {
    Optional<ClockConflict> conflict = negative().or(this::drift).or(() -> offset(fit));
    if (conflict.isEmpty()) {
      return fit;
    }
    Optional<Fit> free = inference.withUnknownClocks().map(other -> other.fit(evidence));
    boolean unexplained =
        conflict.get().sign() == ClockConflict.Sign.OFFSET
            && free.filter(other -> other.diagnostics().misfits().isEmpty()).isEmpty();
    return unexplained ? fit : ranges(fit, free, conflict);
  }

  private Optional<ClockConflict> negative() {
    List<RouteResidual> routes = new ArrayList<>();
    for (int m = 0; m < sums.size(); m++) {
      double least = evidence.leastDelay(m);
      double lowest = Double.isNaN(least) ? sums.get(m).delay() : least;
      if (lowest < 0 && ClockGraph.isOneWay(probes.get(m))) {
        routes.add(new RouteResidual(m, 0, lowest, 0));
      }
    }
    routes.sort(Comparator.comparingDouble(RouteResidual::observed));
    return conflict(ClockConflict.Sign.NEGATIVE, routes);
  }

  private Optional<ClockConflict> drift() {
    return conflict(
        ClockConflict.Sign.DRIFT,
        Drifts.evident(probes, sums, evidence::periods).stream()
            .map(m -> new RouteResidual(m, 0, sums.get(m).delay(), sums.get(m).delay()))
            .toList());
  }

  /**
   * A queue in one direction also makes routes disagree. But an offset moves a route's least delay
   * as far as its mean, and a queue does not. Jitter alone moves it by less than its own size.
   */
  private Optional<ClockConflict> offset(Fit fit) {
    List<RouteResidual> misfits = fit.diagnostics().misfits();
    if (misfits.isEmpty()) {
      return Optional.empty();
    }
    double[] floors = inference.floors(evidence);
    RouteResidual worst = misfits.getFirst();
    double ofLeast =
        evidence.leastDelay(worst.probe())
            - Arrays.stream(probes.crossed(worst.probe())).mapToDouble(link -> floors[link]).sum();
    return ofLeast / (worst.observed() - worst.expected()) > 0.5
            && Math.abs(ofLeast) > sums.get(worst.probe()).deviation()
        ? conflict(ClockConflict.Sign.OFFSET, misfits)
        : Optional.empty();
  }

  private static Optional<ClockConflict> conflict(
      ClockConflict.Sign sign, List<RouteResidual> routes) {
    return Optional.of(new ClockConflict(sign, routes.stream().limit(MOST_NAMED).toList()))
        .filter(_ -> !routes.isEmpty());
  }

  /**
   * Only round trips still identify a link. The others get what unknown clocks allow, as ranges.
   */
  private Fit ranges(Fit fit, Optional<Fit> free, Optional<ClockConflict> conflict) {
    Learnable byRoundTrips = inference.byRoundTrips(evidence);
    List<LinkEstimate> links =
        IntStream.range(0, probes.links())
            .mapToObj(link -> {
              boolean observed =
                  fit.assessment().links().get(link).status() != LinkEstimate.Status.UNOBSERVED;
              LinkEstimate found =
                  free.map(other -> other.assessment().links().get(link))
                      .orElse(LinkEstimate.range(0, Double.POSITIVE_INFINITY, observed));
              return byRoundTrips.identifies(link)
                  ? found
                  : LinkEstimate.range(found.low(), found.high(), observed);
            })
            .toList();
    Fit basis = free.orElse(fit);
    return new Fit(
        new Assessment(links, basis.assessment().confounded()),
        List.of(),
        basis.diagnostics(),
        basis.solution(),
        basis.sampledVariances(),
        conflict);
  }
}
