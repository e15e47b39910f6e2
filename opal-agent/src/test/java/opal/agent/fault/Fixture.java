package opal.agent.fault;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Evidence;
import opal.agent.model.loss.LossModel;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;

/** A network with set losses, and the counts that probes get from it. */
final class Fixture {
  final Topology topology;
  final double[] loss;
  final Evidence evidence = new Evidence(new LossModel(), List.of());
  final SplittableRandom random = new SplittableRandom(7);

  Fixture(Topology topology, double healthy) {
    this.topology = topology;
    loss = random.doubles(topology.links().size()).map(share -> share * healthy).toArray();
  }

  /** The lossless network of some links, each written as {@code a>b}. */
  static Fixture of(String... links) {
    return new Fixture(
        new Topology(
            Stream.of(links)
                .map(Route::parse)
                .map(link -> new Link(link.source(), link.target()))
                .toList(),
            false),
        0);
  }

  int link(String name) {
    return topology.requireLink(Route.parse(name).source(), Route.parse(name).target());
  }

  Fixture lose(String link, double share) {
    loss[link(link)] = share;
    return this;
  }

  Fixture count(String route, long sent, long received) {
    evidence.add(evidence.declare(new Probe(route, List.of(Route.parse(route)))), sent, received);
    return this;
  }

  /** Counts as many losses as are expected. */
  Fixture expect(String route, long sent) {
    return count(route, sent, Math.round(sent * delivery(Route.parse(route))));
  }

  double delivery(Route route) {
    return IntStream.range(0, route.hops())
        .mapToDouble(hop ->
            1 - loss[topology.requireLink(route.nodes().get(hop), route.nodes().get(hop + 1))])
        .reduce(1, (a, b) -> a * b);
  }

  long received(Route route, int sent) {
    double delivery = delivery(route);
    return random.doubles(sent).filter(draw -> draw < delivery).count();
  }

  /** Random equal-cost paths between a fat tree's hosts. */
  List<Route> hostPaths(int count) {
    var paths = new EqualCostPaths(topology, PathCost.HOPS);
    List<String> hosts = topology.nodes().stream().filter(node -> node.startsWith("host")).toList();
    return Stream.generate(() ->
            paths.hashed(
                hosts.get(random.nextInt(hosts.size())),
                hosts.get(random.nextInt(hosts.size())),
                random.nextLong()))
        .flatMap(Optional::stream)
        .limit(count)
        .toList();
  }

  Fixture flows(int count, int packets) {
    hostPaths(count).forEach(route -> count(route.toString(), packets, received(route, packets)));
    return this;
  }

  FaultFinder finder() {
    return new FaultFinder(new ProbeSet(topology, evidence.probes()), 0.001);
  }

  Faults find() {
    return finder().find(evidence);
  }

  List<Integer> links(String... names) {
    return Stream.of(names).map(this::link).toList();
  }
}
