package opal.scenario.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import opal.net.input.InputException;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.RandomStreams;

/**
 * The {@code network} section.
 *
 * @param links where the links come from
 * @param defaults the attributes of links that state none
 * @param quantum whether links carry qubits, which they flip and never lose
 * @param split whether the links are stated without direction, but each direction is an unknown
 * @param place where the network is named, for messages
 */
public record NetworkConfig(
    Links links,
    Map<Attribute, UniformRange> defaults,
    Faults faults,
    List<LinkOverride> overrides,
    boolean quantum,
    boolean split,
    String place) {
  /** Where the links come from. */
  public sealed interface Links {
    /** The links of one instance. */
    Topology draw(RandomGenerator random);

    /** Whether each direction is stated as a link of its own. */
    boolean directed();
  }

  /** The links of a file, or those that the scenario lists. */
  public record Listed(Topology topology) implements Links {
    @Override
    public Topology draw(RandomGenerator random) {
      return topology;
    }

    @Override
    public boolean directed() {
      return topology.directed();
    }
  }

  /** A generator's links. */
  public record Generated(Generator generator, List<Integer> sizes, boolean directed)
      implements Links {
    @Override
    public Topology draw(RandomGenerator random) {
      Topology drawn = generator.draw(sizes, random);
      return directed ? drawn.bothWays() : drawn;
    }
  }

  /** Whether a link's two directions are separate unknowns. */
  boolean directed() {
    return split || links.directed() || overridesOneWay();
  }

  private boolean overridesOneWay() {
    return overrides.stream().anyMatch(LinkOverride::isOneWay);
  }

  NetworkConfig withSplitLinks() {
    return new NetworkConfig(links, defaults, faults, overrides, quantum, true, place);
  }

  /**
   * Draws one instance with its faults and overrides. Links are not yet split for traffic or
   * changes.
   */
  public Topology draw(RandomStreams streams) {
    Topology topology = InputException.within(place, () -> links.draw(streams.stream("topology")));
    Map<Attribute, RandomGenerator> randoms = new EnumMap<>(Attribute.class);
    defaults.keySet().forEach(attribute -> randoms.put(attribute, streams.stream(attribute.key())));
    return overridden(faults.draw(topology.map(link -> filled(link, randoms)), streams));
  }

  private Topology overridden(Topology drawn) {
    if (overrides.isEmpty()) {
      return drawn;
    }
    Topology topology = overridesOneWay() ? InputException.within(place, drawn::bothWays) : drawn;
    List<Link> changed = new ArrayList<>(topology.links());
    for (LinkOverride override : overrides) {
      for (int link : override.on(topology, drawn.directed())) {
        changed.set(link, changed.get(link).with(override.values()));
      }
    }
    return new Topology(changed, topology.directed());
  }

  /**
   * A value is drawn even for a link that states its own, so that stating one disturbs no other
   * link.
   */
  private Link filled(Link listed, Map<Attribute, RandomGenerator> randoms) {
    Link link =
        quantum && !listed.states(Attribute.FLIP) && listed.states(Attribute.LOSS)
            ? listed.with(Attribute.FLIP, listed.get(Attribute.LOSS))
            : listed;
    for (Map.Entry<Attribute, UniformRange> entry : defaults.entrySet()) {
      double drawn = entry.getValue().draw(requireNonNull(randoms.get(entry.getKey())));
      link = link.states(entry.getKey()) ? link : link.with(entry.getKey(), drawn);
    }
    return quantum ? link.with(Attribute.LOSS, 0) : link;
  }
}
