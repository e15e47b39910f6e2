package opal.scenario.config;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import opal.net.failover.Detours;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Values;
import opal.text.Units;

/**
 * One entry of {@code changes}: at a time, a link takes new attributes, or goes down or up.
 *
 * @param time in nanoseconds
 * @param direction absent if it follows from the network and the other changes
 * @param state absent if the link stays up or down as it was
 * @param place where it is written, for messages
 */
public record ChangeConfig(
    long time,
    LinkName link,
    Optional<Direction> direction,
    LinkValues values,
    Optional<State> state,
    String place) {
  /** Whether a change is to the named direction alone, or to its reverse too. */
  public enum Direction {
    ONE,
    BOTH
  }

  /** Whether a link carries packets. */
  public enum State {
    DOWN,
    UP
  }

  static ChangeConfig read(Section section, LinkKeys keys) {
    long time = section.required("at", Units::time, "the simulated time of the change");
    LinkName link = readLink(section);
    Optional<Direction> direction = readDirection(section);
    Optional<State> state = section.optional("state", Values.oneOf(State.class), "down or up");
    LinkValues values = keys.values(section, keys.accepted(section, LinkKeys.CHANGEABLE));
    section.finish();
    if (values.isEmpty() && state.isEmpty()) {
      throw section.error(
          "", "it changes nothing; give " + keys.usual() + ", delay, jitter, burst or state");
    }
    return new ChangeConfig(time, link, direction, values, state, section.place("at"));
  }

  static LinkName readLink(Section section) {
    return LinkName.parse(
        section.required("link", text -> text, "the link, as a>b"), section.place("link"));
  }

  static Optional<Direction> readDirection(Section section) {
    return section.optional(
        "direction", Values.oneOf(Direction.class), "one (only as the link is written) or both");
  }

  /**
   * The detours around each set of links that some changes in order of time leave down together.
   */
  public static Stream<Detours> outages(
      List<ChangeConfig> changes, Topology topology, ProbeConfig routing) {
    Set<BitSet> outages = new LinkedHashSet<>();
    var down = new BitSet();
    for (ChangeConfig change : changes) {
      int link = change.link.on(topology);
      down.set(link, !change.leavesUp(!down.get(link)));
      if (!down.isEmpty()) {
        outages.add((BitSet) down.clone());
      }
    }
    return outages.stream().map(new Detours(topology, routing.cost(), routing.ecmp())::avoiding);
  }

  /** The same change to the other direction. */
  ChangeConfig reversed() {
    return new ChangeConfig(time, link.reversed(), direction, values, state, place);
  }

  /** Whether the other gives the reverse direction another value, and neither is for both. */
  boolean opposes(ChangeConfig other) {
    Optional<Direction> both = Optional.of(Direction.BOTH);
    boolean differs =
        (state.isPresent() && other.state.isPresent() && !state.equals(other.state))
            || values.contradict(other.values);
    return differs
        && link.from().equals(other.link.to())
        && link.to().equals(other.link.from())
        && !direction.equals(both)
        && !other.direction.equals(both);
  }

  /** Whether the link is up after the change. */
  public boolean leavesUp(boolean wasUp) {
    return state.map(given -> given == State.UP).orElse(wasUp);
  }
}
