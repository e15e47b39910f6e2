package opal.scenario.config;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import opal.net.host.Clock;
import opal.net.input.InputException;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.sim.RandomStreams;
import opal.text.Units;

/**
 * The key {@code network.clocks}.
 *
 * @param usual the clocks of the nodes that are not named
 * @param named those of single nodes
 */
public record ClockConfig(Ranges usual, Map<String, Located<Ranges>> named) {
  private static final UniformRange ZERO = new UniformRange(0, 0);

  /** Every clock reads the simulated time. */
  public static final ClockConfig EXACT = new ClockConfig(new Ranges(ZERO, ZERO), Map.of());

  /** What a clock's offset in nanoseconds and its drift are drawn from. */
  public record Ranges(UniformRange offset, UniformRange drift) {
    /** The ranges that a section gives, and for the rest these. */
    Ranges with(Section section) {
      return new Ranges(
          range(
                  section,
                  "offset",
                  text -> (double) Units.signedTime(text),
                  "how far ahead it starts")
              .orElse(offset),
          range(section, "drift", Units::drift, "how fast it gains").orElse(drift));
    }

    private static Optional<UniformRange> range(
        Section section, String key, Function<String, Double> parser, String help) {
      return section
          .setting(key, "", help)
          .map(given -> UniformRange.read(section, key, parser, "", help));
    }

    Clock draw(RandomGenerator random) {
      return new Clock(Math.round(offset.draw(random)), drift.draw(random));
    }
  }

  static ClockConfig read(Section network) {
    String help = "each node's clock, as {offset: {uniform: [-5ms, 5ms]}, drift: 20ppm}";
    if (network.setting("clocks", "", help).isEmpty()) {
      return EXACT;
    }
    Section section = network.section("clocks", help);
    Ranges usual = EXACT.usual.with(section);
    Map<String, Located<Ranges>> named = new LinkedHashMap<>();
    section
        .setting("nodes", "", "the clocks of single nodes, as {a: {offset: 1ms}}")
        .map(given -> section.child("nodes", given))
        .ifPresent(nodes -> {
          for (String node : nodes.keys()) {
            Ranges own = usual.with(nodes.section(node, "a node's clock"));
            named.put(node, new Located<>(own, nodes.place(node)));
          }
        });
    return new ClockConfig(usual, named);
  }

  /** Draws each node's clock for one instance, or throws {@link InputException}. */
  public Function<String, Clock> draw(Topology topology, RandomStreams streams) {
    if (equals(EXACT)) {
      return node -> Clock.EXACT;
    }
    named.forEach((node, ranges) -> ranges.apply(_ -> topology.requireNode(node)));
    Map<String, Clock> clocks =
        topology.nodes().stream()
            .collect(
                Collectors.toMap(
                    node -> node,
                    node ->
                        (named.containsKey(node) ? named.get(node).value() : usual)
                            .draw(streams.stream("clock " + node))));
    return node -> clocks.getOrDefault(node, Clock.EXACT);
  }
}
