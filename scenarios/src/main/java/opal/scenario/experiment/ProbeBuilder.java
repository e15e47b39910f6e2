package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import opal.agent.model.Clocks;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.ProbesTable;
import opal.net.route.Route;
import opal.net.route.Routing;
import opal.net.route.ShortestPaths;
import opal.net.route.SimplePaths;
import opal.net.topology.Attribute;
import opal.net.topology.Topology;
import opal.scenario.config.Located;
import opal.scenario.config.ProbeConfig;
import opal.text.Limits;
import opal.text.Names;
import opal.text.Numbers;

/** Makes a scenario's probes on one of its networks. */
final class ProbeBuilder {
  private ProbeBuilder() {}

  /**
   * Unless told otherwise, ECMP takes this many paths for each link, and at least {@link
   * #USUAL_PATHS} in all.
   */
  private static final int PATHS_PER_LINK = 3;

  private static final int USUAL_PATHS = 5000;

  /** The seed fixes the choice among equal-cost paths that are too many. */
  static ProbeSet build(
      ProbeConfig config, Topology topology, Clocks clocks, long seed, Notices notices) {
    return InputException.within(
        config.place(),
        () -> new ProbeSet(topology, probes(config, topology, clocks, seed, notices)));
  }

  private static List<Probe> probes(
      ProbeConfig config, Topology topology, Clocks clocks, long seed, Notices notices) {
    if (config instanceof ProbeConfig.FromFile table) {
      return ProbesTable.read(table.file(), topology, notices);
    }
    if (config instanceof ProbeConfig.Listed listed) {
      List<Probe> probes = new ArrayList<>();
      for (var entry : listed.probes().entrySet()) {
        List<Route> routes =
            entry.getValue().stream()
                .map(given -> given.apply(route -> route.on(topology)))
                .toList();
        probes.add(entry.getKey().apply(name -> new Probe(name, routes)));
      }
      return probes;
    }
    return generate((ProbeConfig.Generated) config, topology, clocks, seed, notices);
  }

  /**
   * How monitors probe each other. Beside probes that are given, it is by shortest unicast routes.
   */
  static ProbeGenerator generator(ProbeConfig config, Topology topology) {
    return generator(config, topology, 0);
  }

  private static ProbeGenerator generator(ProbeConfig config, Topology topology, long seed) {
    if (config instanceof ProbeConfig.Generated generated) {
      if (generated.ecmp()) {
        int paths =
            Math.min(
                Limits.PROBES, Math.max(USUAL_PATHS, PATHS_PER_LINK * topology.links().size()));
        return ProbeGenerator.ecmp(
            topology, config.cost(), generated.kind(), generated.maxPaths().orElse(paths), seed);
      }
      Routing routing =
          generated.maxHops().isPresent()
              ? new SimplePaths(topology, generated.maxHops().getAsInt())
              : new ShortestPaths(topology, config.cost());
      return new ProbeGenerator(topology, routing, generated.kind());
    }
    return new ProbeGenerator(topology, new ShortestPaths(topology), ProbeGenerator.Kind.UNICAST);
  }

  private static List<Probe> generate(
      ProbeConfig.Generated config, Topology topology, Clocks clocks, long seed, Notices notices) {
    ProbeGenerator generator = generator(config, topology, seed);
    Set<String> senders = nodes(config.senders(), topology);

    Set<String> monitors =
        switch (config.placement()) {
          case ALL -> topology.nodes();
          case LEAVES -> ProbeGenerator.leaves(topology);
          case AUTO -> generator.placeMonitors(senders);
          case NAMED -> nodes(config.monitors(), topology);
        };
    for (Located<String> sender : config.senders()) {
      if (!monitors.contains(sender.value())) {
        throw new InputException(sender.place(), sender.value() + " is not among the monitors");
      }
    }
    Set<String> sending = senders.isEmpty() ? monitors : senders;
    List<Probe> probes = generator.probes(sending, monitors);
    if (probes.isEmpty()) {
      throw new InputException(
          "no route joins two of the "
              + Names.count(monitors.size(), "monitor")
              + "; name more, or use auto");
    }
    var all = new ProbeSet(topology, probes);
    if (!config.ecmp()
        && config.maxHops().isEmpty()
        && ProbeGenerator.ecmpCoversMore(topology, config.cost(), all, sending, monitors)) {
      notices.add(
          "no probe crosses "
              + Numbers.whole(all.uncrossed().cardinality())
              + " of "
              + Names.count(all.links(), "link")
              + ", so a fault there goes unseen: the network has equal-cost paths, and probes take"
              + " only one of them; to probe the others, set probes.routing: ecmp"
              + (config.kind() == ProbeGenerator.Kind.MULTICAST ? " and probes.kind: mixed" : ""));
    }
    if (config.cost() == PathCost.WEIGHT
        && topology.links().stream().noneMatch(link -> link.states(Attribute.WEIGHT))) {
      notices.add("probes.shortest_by is weight, but no link states one, so paths go by hops");
    }
    List<Probe> chosen = config.basis() ? all.basis() : probes;
    return clocks == Clocks.UNKNOWN ? generator.bothWays(chosen, sending) : chosen;
  }

  private static Set<String> nodes(List<Located<String>> names, Topology topology) {
    return names.stream()
        .map(name -> name.apply(topology::requireNode))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
