package opal.scenario.config;

import java.util.List;
import java.util.Optional;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;

/** One entry of {@code network.override}: values that replace those of a single link. */
public record LinkOverride(
    LinkName link, Optional<ChangeConfig.Direction> direction, LinkValues values) {

  /**
   * Reads the list. Entries that give the two directions of a link different values are one-way,
   * unless they say otherwise.
   */
  static List<LinkOverride> readAll(Section network, LinkKeys keys) {
    List<LinkOverride> all =
        network.sections(
            "override",
            item -> read(item, keys),
            "single links, as {link: a>b, loss: 5%}, whose values replace all others");
    return all.stream()
        .map(entry -> all.stream().anyMatch(entry::opposes) ? entry.oneWay() : entry)
        .toList();
  }

  private static LinkOverride read(Section section, LinkKeys keys) {
    LinkName link = ChangeConfig.readLink(section);
    Optional<ChangeConfig.Direction> direction = ChangeConfig.readDirection(section);
    LinkValues values = keys.values(section, keys.accepted(section, LinkKeys.ALL));
    section.finish();
    if (values.isEmpty()) {
      throw section.error("", "it sets nothing; give " + keys.usual() + " or another attribute");
    }
    return new LinkOverride(link, direction, values);
  }

  private boolean opposes(LinkOverride other) {
    return direction.isEmpty()
        && other.direction.isEmpty()
        && link.from().equals(other.link.to())
        && link.to().equals(other.link.from())
        && values.contradict(other.values);
  }

  private LinkOverride oneWay() {
    return new LinkOverride(link, Optional.of(ChangeConfig.Direction.ONE), values);
  }

  /** Whether it is for the named direction alone, even where links would be undirected. */
  boolean isOneWay() {
    return direction.equals(Optional.of(ChangeConfig.Direction.ONE));
  }

  /**
   * The indices of the links that it sets.
   *
   * @param statedDirected whether the links were directed before any override
   */
  List<Integer> on(Topology topology, boolean statedDirected) {
    boolean both = topology.directed() && !isOneWay() && (direction.isPresent() || !statedDirected);
    return both
        ? List.of(link.on(topology), link.reversed().on(topology))
        : List.of(link.on(topology));
  }
}
