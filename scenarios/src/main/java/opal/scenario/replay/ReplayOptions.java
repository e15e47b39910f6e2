package opal.scenario.replay;

import java.util.Optional;
import opal.agent.model.Estimator;
import opal.agent.model.ObservationModel;
import opal.net.format.Listing;

/**
 * How to read recorded probes.
 *
 * @param model what to estimate; if absent, what the files hold
 * @param estimator how
 * @param network the topology, if the routes are not to give it
 * @param directed whether a link's two directions are separate, even if no file says so
 */
public record ReplayOptions(
    Optional<ObservationModel> model,
    Estimator estimator,
    Optional<Listing> network,
    boolean directed) {}
