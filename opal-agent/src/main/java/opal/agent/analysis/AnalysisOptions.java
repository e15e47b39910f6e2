package opal.agent.analysis;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import opal.agent.model.Clocks;
import opal.agent.model.Estimator;
import opal.agent.model.ObservationModel;
import opal.agent.model.PointEstimator;
import opal.net.route.PathCost;
import opal.net.topology.Topology;

/**
 * How to read recorded probes.
 *
 * @param model what to estimate; if absent, what the records hold
 * @param estimator how
 * @param network makes the topology, directed or not; absent if the routes are to give it
 * @param addresses the node of each address
 * @param directed whether a link's two directions are separate, even if no record says so
 * @param timing which probes to take, and how to cut them up
 * @param keepOutcomes whether to keep every outcome, for {@link WhatIf}
 */
record AnalysisOptions(
    Optional<ObservationModel> model,
    PointEstimator estimator,
    Optional<Function<Boolean, Topology>> network,
    Map<String, String> addresses,
    boolean directed,
    Timing timing,
    boolean keepOutcomes,
    PathCost cost,
    boolean ecmp,
    double faultyAbove,
    Clocks clocks,
    boolean roundTrips) {
  /** The options for a second model's analysis of the same records. */
  AnalysisOptions beside(ObservationModel other) {
    return new AnalysisOptions(
        Optional.of(other.withClocks(clocks)),
        Estimator.MLE,
        network,
        addresses,
        directed,
        timing,
        false,
        cost,
        false,
        faultyAbove,
        clocks,
        roundTrips);
  }
}
