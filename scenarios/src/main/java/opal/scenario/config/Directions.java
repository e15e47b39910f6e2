package opal.scenario.config;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import opal.agent.model.Capability;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.sim.RandomStreams;

/**
 * Settles what traffic and changes mean for the two directions of a link: whether they must be
 * separate unknowns, and which of them each change applies to.
 */
final class Directions {
  private final NetworkConfig stated;
  private final List<ChangeConfig> changes;

  /** The changes that another at the same instant contradicts for the reverse direction. */
  private final Set<ChangeConfig> opposed = new HashSet<>();

  /** Takes the network as its own section states it, and the changes in order of time. */
  Directions(NetworkConfig stated, List<ChangeConfig> changes) {
    this.stated = stated;
    this.changes = changes;
    for (int i = 0; i < changes.size(); i++) {
      ChangeConfig change = changes.get(i);
      for (int j = i + 1; j < changes.size() && changes.get(j).time() == change.time(); j++) {
        if (change.opposes(changes.get(j))) {
          opposed.addAll(List.of(change, changes.get(j)));
        }
      }
    }
  }

  /**
   * The network as it runs. Under {@code auto} its links are split if need be.
   *
   * @param auto whether {@code network.directed} leaves the choice open
   * @param traffic why the traffic calls for directed links, if it does
   */
  NetworkConfig network(boolean auto, Optional<String> traffic, Notices notices) {
    if (stated.directed()) {
      return stated;
    }
    if (!auto) {
      traffic.ifPresent(why ->
          notices.add(
              why
                  + ", but network.directed is false, so the estimates may blame the wrong"
                  + " link; set it to auto"));
      changes.stream().filter(this::isOneWay).forEach(change -> objectTo(change, notices));
      return stated;
    }
    Optional<String> cause =
        changes.stream()
            .filter(this::isOneWay)
            .findFirst()
            .map(change -> change.link().place() + ": " + change.link() + " changes one way only")
            .or(() -> traffic);
    cause.ifPresent(why ->
        notices.add(why + ", so links are directed: each direction is estimated on its own"));
    return cause.isPresent() ? stated.withSplitLinks() : stated;
  }

  private static void objectTo(ChangeConfig change, Notices notices) {
    if (change.direction().isPresent()) {
      throw new InputException(
          change.link().place(),
          "a one-way change needs directed links; set network.directed to auto");
    }
    notices.add(
        change.link().place()
            + ": "
            + change.link()
            + " and its reverse are given different values at one time, but network.directed is"
            + " false, so the later entry sets both; set it to auto");
  }

  private boolean isOneWay(ChangeConfig change) {
    return change
        .direction()
        .map(given -> given == ChangeConfig.Direction.ONE)
        .orElse(stated.directed() || opposed.contains(change));
  }

  /** The changes, each to one link of the network as it runs. */
  List<ChangeConfig> changes(NetworkConfig network) {
    return changes.stream()
        .flatMap(change ->
            network.directed() && !isOneWay(change)
                ? Stream.of(change, change.reversed())
                : Stream.of(change))
        .toList();
  }

  /** Why the traffic calls for directed links on some instance, if it does. */
  Optional<String> oneWayTraffic(
      List<TrafficConfig> traffic,
      AgentConfig agent,
      ProbeConfig routing,
      long seed,
      int instances) {
    if (traffic.isEmpty() || stated.directed()) {
      return Optional.empty();
    }
    for (int index = 0; index < instances; index++) {
      RandomStreams streams = RandomStreams.ofInstance(seed, index);
      Topology topology = stated.draw(streams);
      Optional<Route> hop =
          layouts(TrafficFlow.of(traffic, topology, routing, streams), topology, routing)
              .flatMap(flows -> TrafficAsymmetry.find(topology, flows, agent).stream())
              .findFirst();
      if (hop.isPresent()) {
        return Optional.of(
            (agent.model().can(Capability.READ_DELAYS)
                    ? "cross traffic makes the delay vary on "
                    : "cross traffic can overflow the queue of ")
                + hop.get()
                + " more than in the other direction");
      }
    }
    return Optional.empty();
  }

  /** The flows on their usual routes, and as they are rerouted in each outage. */
  private Stream<List<TrafficFlow>> layouts(
      List<TrafficFlow> usual, Topology topology, ProbeConfig routing) {
    if (stated.reroute().isEmpty()) {
      return Stream.of(usual);
    }

    return Stream.concat(
        Stream.of(usual),
        ChangeConfig.outages(changes, topology, routing)
            .map(avoiding -> usual.stream().map(flow -> flow.on(avoiding)).toList()));
  }
}
