package opal.scenario.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import opal.net.input.InputException;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.sim.RandomStreams;
import opal.text.Names;
import opal.text.Units;

/** The key {@code network.faults}: some links, drawn at random, take values of their own. */
public record Faults(int count, Map<Attribute, UniformRange> values, String place) {
  /** No faults. */
  static final Faults NONE = new Faults(0, Map.of(), "");

  static Faults read(Section network, LinkKeys keys) {
    String help = "links drawn at random for each instance, as {count: 4, loss: 5%}";
    if (!network.has("faults")) {
      network.setting("faults", "", help);
      return NONE;
    }
    Section section = network.section("faults", help);
    long count = section.required("count", Units::count, "how many links are faulty");
    Map<Attribute, UniformRange> values = new EnumMap<>(Attribute.class);
    for (Attribute attribute : keys.accepted(section, List.of(Attribute.values()))) {
      if (section.setting(attribute.key(), "", attribute.help()).isPresent()) {
        values.put(attribute, UniformRange.read(section, attribute.key(), attribute, ""));
      }
    }
    section.finish();
    if (values.isEmpty()) {
      throw section.missing(keys.usual(), "the value of a faulty link, or {uniform: [low, high]}");
    }
    return new Faults(
        (int) Math.min(count, Integer.MAX_VALUE),
        Collections.unmodifiableMap(values),
        section.place("count"));
  }

  /**
   * Draws the faults, every set of links being equally likely. A greater count keeps the faults of
   * a lesser one, and their values, so the points of a sweep can be compared.
   */
  Topology draw(Topology healthy, RandomStreams streams) {
    if (count == 0) {
      return healthy;
    }
    List<Link> links = new ArrayList<>(healthy.links());
    if (count > links.size()) {
      throw new InputException(place, "the network has only " + Names.count(links.size(), "link"));
    }
    int[] order = IntStream.range(0, links.size()).toArray();
    RandomGenerator places = streams.stream("faults");
    for (int i = 0; i < count; i++) {
      int pick = places.nextInt(i, order.length);
      int faulty = order[pick];
      order[pick] = order[i];
      order[i] = faulty;
    }
    values.forEach(
        (attribute, range) -> {
          RandomGenerator random = streams.stream("faults " + attribute.key());
          for (int i = 0; i < count; i++) {
            links.set(order[i], links.get(order[i]).with(attribute, range.draw(random)));
          }
        });
    return new Topology(links, healthy.directed());
  }
}
