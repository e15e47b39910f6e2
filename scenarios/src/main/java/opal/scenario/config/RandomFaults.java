package opal.scenario.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import opal.net.input.InputException;
import opal.net.topology.Attribute;
import opal.scenario.config.yaml.Section;
import opal.sim.RandomStreams;
import opal.text.Names;
import opal.text.Units;

/** The key {@code network.faults}: some links, drawn at random, take values of their own. */
public record RandomFaults(
    int count,
    Map<Attribute, UniformRange> values,
    Optional<ErrorModelChoice> errorModel,
    String place) {
  /** No faults. */
  static final RandomFaults NONE = new RandomFaults(0, Map.of(), Optional.empty(), "");

  static RandomFaults read(Section network, LinkKeys keys) {
    String help = "links drawn at random for each instance, as {count: 4, loss: 5%}";
    if (!network.has("faults")) {
      network.setting("faults", "", help);
      return NONE;
    }
    Section section = network.section("faults", help);
    long count = section.required("count", Units::count, "how many links are faulty");
    Map<Attribute, UniformRange> values = new EnumMap<>(Attribute.class);
    for (Attribute attribute : keys.accepted(section, LinkKeys.ALL)) {
      if (section.setting(attribute.key(), "", attribute.help()).isPresent()) {
        Attribute meant = LinkKeys.meant(section, attribute);
        values.put(meant, UniformRange.read(section, attribute.key(), meant, ""));
      }
    }
    Optional<ErrorModelChoice> errorModel = keys.errorModel(section);
    section.finish();
    if (values.isEmpty() && errorModel.isEmpty()) {
      throw section.missing(keys.usual(), "the value of a faulty link, or {uniform: [low, high]}");
    }
    return new RandomFaults(
        (int) Math.min(count, Integer.MAX_VALUE),
        LinkKeys.withOneKindOfBurst(values, new UniformRange(0, 0)),
        errorModel,
        section.place("count"));
  }

  /**
   * Draws the faults, every set of links being equally likely. A greater count keeps the faults of
   * a lesser one, and their values, so the points of a sweep can be compared.
   */
  List<LinkState> draw(List<LinkState> healthy, RandomStreams streams) {
    List<LinkState> links = new ArrayList<>(healthy);
    if (count > links.size()) {
      throw new InputException(place, "the network has only " + Names.count(links.size(), "link"));
    }
    int[] order = IntStream.range(0, links.size()).toArray();
    RandomGenerator places = streams.stream("faults");
    Map<Attribute, RandomGenerator> randoms = new EnumMap<>(Attribute.class);
    values
        .keySet()
        .forEach(attribute -> randoms.put(attribute, streams.stream("faults " + attribute.key())));
    for (int i = 0; i < count; i++) {
      int pick = places.nextInt(i, order.length);
      int faulty = order[pick];
      order[pick] = order[i];
      Map<Attribute, Double> drawn = new EnumMap<>(Attribute.class);
      values.forEach((attribute, range) ->
          drawn.put(attribute, range.draw(requireNonNull(randoms.get(attribute)))));
      links.set(faulty, links.get(faulty).with(new LinkValues(drawn, errorModel)));
    }
    return links;
  }
}
