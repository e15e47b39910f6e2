package opal.scenario.config;

import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import opal.agent.model.ObservationModel;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.io.RoofnetChoice;
import opal.net.io.TopologyFile;
import opal.net.io.TopologyReader;
import opal.net.topology.Attribute;
import opal.net.topology.Bundles;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.Values;
import opal.text.Names;
import opal.text.Units;

/** Reads the {@code network} section, and any topology file that it names. */
final class NetworkReader {
  private enum Parallel {
    MERGE,
    KEEP
  }

  private final Section section;
  private final Notices notices;
  private final Map<Attribute, UniformRange> ranges = new EnumMap<>(Attribute.class);
  private final Map<Attribute, String> defaults;
  private final boolean quantum;
  private final LinkKeys keys;
  private List<LinkOverride> overrides = List.of();
  private boolean auto;

  NetworkReader(Section section, ObservationModel model, LinkKeys keys, Notices notices) {
    this.section = section;
    this.notices = notices;
    this.keys = keys;
    quantum = keys.flips();
    defaults = model.defaults();
  }

  NetworkConfig read(NodeReferences references) {
    requireOneSource();
    String place =
        section.place(section.has("file") ? "file" : section.has("links") ? "links" : "generate");
    List<ListedLink> listed =
        section.sections(
            "links",
            item -> ListedLink.read(item, keys),
            "the links themselves, each with source, target and any attributes");
    Optional<Path> file = section.file("file", "a topology file");
    Optional<Setting> generate =
        section.setting(
            "generate", "", "a generator with its options, such as {star: {links: 39}}");
    Optional<Boolean> directed =
        section.unless(
            "directed",
            "auto",
            Units::flag,
            "auto",
            "whether a link's two directions are separate unknowns; auto: if their values, traffic"
                + " or changes differ");
    auto = directed.isEmpty();
    readRanges();
    Optional<ErrorModelChoice> errorModel = keys.errorModel(section);
    String discipline = keys.disciplines().read(section, Disciplines.DROP_TAIL).orElseThrow();
    ClockConfig clocks = ClockConfig.read(section);
    RandomFaults faults = RandomFaults.read(section, keys);
    overrides =
        Stream.concat(
                ListedLink.errorModels(listed).stream(),
                LinkOverride.readAll(section, keys).stream())
            .toList();
    Optional<Long> reroute =
        section.unless(
            "reroute",
            "never",
            Units::time,
            "never",
            "how long routes take to leave a link that goes down, and to come back");
    if (file.isEmpty()) {
      refuseRoofnetKeys("and network.file names none");
      MeasuredLinksReader.refuseKeys(section);
    }
    NetworkConfig.Links links;
    if (file.isPresent()) {
      links = fromFile(file.get(), directed, references);
    } else if (!listed.isEmpty()) {
      links =
          new NetworkConfig.Listed(
              topology(
                  TopologyFile.of(place, listed.stream().map(ListedLink::link).toList(), notices),
                  directed));
    } else if (generate.isPresent()) {
      links = generated(generate.get(), directed.orElse(false), place);
    } else {
      section.finish();
      throw section
          .missing("file", "name a topology file, or give network.generate or network.links")
          .see("set network.file=FILE");
    }
    if (!links.directed()) {
      overrides.stream().filter(LinkOverride::isOneWay).findFirst().ifPresent(this::allowOneWay);
    }
    return new NetworkConfig(
        links,
        Collections.unmodifiableMap(ranges),
        errorModel,
        discipline,
        keys.disciplines().named(),
        clocks,
        faults,
        overrides,
        reroute,
        quantum,
        false,
        place);
  }

  private void requireOneSource() {
    section.either(List.of("file"), List.of("generate", "links"));
    section.either(List.of("links"), List.of("generate"));
    if (section.has("generate") && !section.origin("generate").override()) {
      section.refuse("parallel", "a generated network has no parallel links");
    }
    section.either(List.of("parallel"), List.of("generate"));
  }

  private NetworkConfig.Links fromFile(
      Path path, Optional<Boolean> directed, NodeReferences references) {
    TopologyFile file = load(path);
    Topology topology = named(file, directed, references);
    if (topology.directed() && directed.isEmpty()) {
      notices.add(
          path
              + ": the two directions of a link differ, so links are directed; set network.directed"
              + " to false to average them");
    }
    checkAttributes(topology, path);
    keys.disciplines().readStated(topology, path);
    if (file.measured().isEmpty()) {
      MeasuredLinksReader.refuseKeys(section);
      return new NetworkConfig.Listed(topology);
    }
    if (quantum) {
      throw section.error("file", "it gives loss through time, but bit-flip links lose nothing");
    }
    return MeasuredLinksReader.read(section, file, topology, notices);
  }

  private NetworkConfig.Links generated(Setting generate, boolean directed, String place) {
    Choice choice = Choice.read(section, "generate", generate);
    Generator generator =
        InputException.within(place, () -> Values.oneOf(Generator.class).apply(choice.name()));
    var links = new NetworkConfig.Generated(generator, generator.read(choice.options()), directed);
    section.record("generate", choice::resolved);
    section.record("directed", Boolean.toString(directed));
    return links;
  }

  private void allowOneWay(LinkOverride override) {
    LinkName link = override.link();
    if (!auto) {
      throw new InputException(
          link.place(),
          link
              + " and its reverse would differ, which needs directed links; set network.directed to"
              + " auto");
    }
    notices.add(
        link.place()
            + ": "
            + link
            + " is set one way only, so links are directed: each direction is estimated on its"
            + " own");
    // A saved scenario that said true would draw each direction's values independently.
    section.record("directed", "auto");
  }

  /** Whether the section that was read leaves it open if links are directed. */
  boolean directedIsAuto() {
    return auto;
  }

  private void refuseRoofnetKeys(String why) {
    for (String key : List.of("bitrate", "threshold")) {
      section.refuse(
          key,
          "it chooses links from Roofnet's summaries, "
              + why
              + (key.equals("bitrate") ? "; a link's speed is network.rate" : ""));
    }
  }

  private Topology topology(TopologyFile file, Optional<Boolean> directed) {
    if (section.value(
            "parallel",
            Values.oneOf(Parallel.class),
            "merge",
            "links listed more than once: merge them into one, or keep them as members of a bundle")
        == Parallel.KEEP) {
      file.keepParallel();
    }
    Topology topology = file.topology(directed.orElseGet(file::differsByDirection));
    section.record("directed", Boolean.toString(topology.directed()));
    return topology;
  }

  /** The file's network, with its nodes' labels as names unless the scenario uses their ids. */
  private Topology named(TopologyFile file, Optional<Boolean> directed, NodeReferences references) {
    Topology labelled = topology(file, directed);
    return file.byIds(labelled.directed())
        .filter(byIds -> !resolve(references, labelled) && resolve(references, byIds))
        .orElse(labelled);
  }

  private boolean resolve(NodeReferences references, Topology topology) {
    return references.resolveIn(topology)
        && overrides.stream()
            .map(LinkOverride::link)
            .allMatch(link ->
                topology.nodes().containsAll(List.of(link.from(), Bundles.node(link.to()))));
  }

  private TopologyFile load(Path file) {
    TopologyFile listed = TopologyReader.load(file, notices);
    if (listed.measured().isPresent()) {
      section.refuse(
          "bitrate", "it chooses from Roofnet's summaries; a link's speed is network.rate");
      return listed;
    }
    if (!listed.format().equals("roofnet")) {
      refuseRoofnetKeys("which this file is not");
      return listed;
    }
    var choice =
        new RoofnetChoice(
            section.value(
                "bitrate",
                RoofnetChoice::parseBitrate,
                "1Mbps",
                "which of Roofnet's experiments to take"),
            section.fraction(
                "threshold",
                RoofnetChoice.USUAL.threshold(),
                "the delivery that a Roofnet link must exceed both ways"));
    return choice.equals(RoofnetChoice.USUAL) ? listed : TopologyReader.load(file, choice, notices);
  }

  /** Quantum links lose nothing, so there {@code loss} is another name for {@code flip}. */
  private void readRanges() {
    if (quantum) {
      section.either(List.of("flip"), List.of("loss"));
      ranges.put(
          Attribute.FLIP,
          UniformRange.read(
              section,
              section.has("loss") ? "loss" : "flip",
              Attribute.FLIP,
              Attribute.LOSS.defaultText()));
    } else {
      section.refuse(
          "flip", "only qubits are flipped; set agent.model to bit-flip, or use network.loss");
    }
    keys.refuseUnusedInfidelity(section);
    for (Attribute attribute : LinkKeys.ALL) {
      if (hasOwnDefault(attribute)) {
        Attribute meant = LinkKeys.meant(section, attribute);
        ranges.put(
            meant,
            UniformRange.read(
                section,
                attribute.key(),
                meant,
                defaults.getOrDefault(attribute, attribute.defaultText())));
      }
    }
  }

  /** Whether an attribute's key gives its value on links that state none. */
  private boolean hasOwnDefault(Attribute attribute) {
    return switch (attribute) {
      case FLIP, WEIGHT -> false;
      case LOSS -> !quantum;
      case INFIDELITY -> keys.entangles();
      default -> true;
    };
  }

  private void checkAttributes(Topology topology, Path file) {
    if (!keys.entangles()
        && topology.links().stream().anyMatch(link -> link.states(Attribute.INFIDELITY))
        && topology.links().stream()
            .noneMatch(link -> link.states(Attribute.LOSS) || link.states(Attribute.FLIP))) {
      throw section.error(
          "file", "its links state infidelity, not loss; set agent.model to werner");
    }
    long losses = topology.links().stream().filter(link -> link.states(Attribute.LOSS)).count();
    long flips = topology.links().stream().filter(link -> link.states(Attribute.FLIP)).count();
    if (!quantum && flips > 0 && losses == 0) {
      throw section.error("file", "its links state flip, not loss; set agent.model to bit-flip");
    }
    if (quantum && flips > 0 && losses > 0) {
      notices.add(file + ": quantum links lose no qubits, so loss is not used");
    }
    long unstated = topology.links().size() - (quantum ? Math.max(flips, losses) : losses);
    if (unstated > 0
        && !defaults.containsKey(Attribute.LOSS)
        && !section.has("loss")
        && !section.has("flip")) {
      notices.add(
          file
              + ": no loss is stated for "
              + Names.count(unstated, "link")
              + "; taking "
              + Attribute.LOSS.defaultText()
              + ", which network.loss changes");
    }
    ranges.forEach((attribute, range) -> {
      boolean changed =
          section.has(attribute.key())
              && range.high()
                  != attribute.parse(
                      attribute == Attribute.FLIP
                          ? Attribute.LOSS.defaultText()
                          : attribute.defaultText());
      boolean fileReplaced =
          section.origin("file").override() && !section.origin(attribute.key()).override();
      if (changed
          && !fileReplaced
          && topology.links().stream().allMatch(link -> link.states(attribute))) {
        notices.add(
            section.place(attribute.key())
                + " is not used, as every link in the file states its own");
      }
    });
  }
}
