package opal.scenario.config;

import java.util.List;
import java.util.stream.Stream;
import opal.net.topology.Topology;

/** The links of one instance, at the start of a run. */
public record DrawnNetwork(List<LinkState> links, boolean directed) {
  /** The links with their attributes as they are given. */
  public Topology stated() {
    return new Topology(links.stream().map(LinkState::stated).toList(), directed);
  }

  /** The links with their true values. */
  public Topology acting() {
    return new Topology(links.stream().map(LinkState::acting).toList(), directed);
  }

  /** The network with a link for each direction, numbered as by {@link Topology#bothWays}. */
  public DrawnNetwork bothWays() {
    return directed
        ? this
        : new DrawnNetwork(
            links.stream().flatMap(link -> Stream.of(link, link.reversed())).toList(), true);
  }
}
