package opal.scenario.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import opal.net.input.Notices;
import opal.net.io.LossSeries;
import opal.net.io.MeasuredLoss;
import opal.net.io.TopologyFile;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.Values;
import opal.text.Names;
import opal.text.Units;

/** Reads the keys of {@code network} that choose from a file of loss through time. */
final class MeasuredLinksReader {
  /** What a row that is missing from a k7 file means. */
  private enum Gaps {
    OUTAGE,
    HOLD
  }

  private MeasuredLinksReader() {}

  /** Refuses the keys that only such a file takes. */
  static void refuseKeys(Section section) {
    for (String key : List.of("channels", "gaps")) {
      section.refuse(
          key, "it chooses from the measurements of a k7 file, and network.file names none");
    }
  }

  /** The links of a file's topology that the keys keep, with their measurements. */
  static NetworkConfig.Measured read(
      Section section, TopologyFile file, Topology topology, Notices notices) {
    MeasuredLoss measured = file.measured().orElseThrow();
    if (file.format().equals("k7")) {
      measured = gaps(section, channels(section, measured), notices);
    } else {
      refuseKeys(section);
    }
    Optional<Double> threshold =
        section.optional(
            "threshold",
            Units::fraction,
            "the mean delivery that a measured link must exceed both ways");
    List<Link> links = new ArrayList<>();
    List<Optional<LossSeries>> kept = new ArrayList<>();
    for (Link link : topology.links()) {
      Optional<LossSeries> series = measured.of(link, topology.directed());
      boolean onlyOnOtherChannels = series.isEmpty() && link.states(Attribute.LOSS);
      if (!onlyOnOtherChannels
          && (threshold.isEmpty() || 1 - worseMean(measured, link) > threshold.get())) {
        links.add(series.map(loss -> link.with(Attribute.LOSS, loss.at(0))).orElse(link));
        kept.add(series);
      }
    }
    if (links.isEmpty()) {
      throw section.error("threshold", "no link delivers that much both ways; lower it");
    }
    if (links.size() < topology.links().size()) {
      notices.add(
          section.place("file")
              + ": "
              + links.size()
              + " of "
              + Names.count(topology.links().size(), "link")
              + " are kept");
    }
    return new NetworkConfig.Measured(
        new Topology(links, topology.directed()), kept, measured.end());
  }

  /** The mean loss of a link's worse direction, or 0 if neither was measured. */
  private static double worseMean(MeasuredLoss measured, Link link) {
    return Stream.of(link, link.reversed())
        .flatMap(way -> measured.direction(way.source(), way.target()).stream())
        .mapToDouble(series -> series.meanUntil(measured.end()))
        .max()
        .orElse(0);
  }

  private static MeasuredLoss channels(Section section, MeasuredLoss measured) {
    List<Setting> given = section.list("channels", "all", "the radio channels that links hop over");
    if (given.size() == 1 && section.parse("channels", given.get(0), "all"::equals)) {
      return measured;
    }
    List<Integer> known = measured.channels();
    Set<Integer> chosen = new HashSet<>();
    for (Setting item : given) {
      long channel = section.parse("channels", item, Units::count);
      if (known.stream().noneMatch(each -> each == channel)) {
        throw section.error("channels", "the file has no channel " + channel + "; it has " + known);
      }
      chosen.add((int) channel);
    }
    if (chosen.isEmpty()) {
      throw section.error("channels", "name at least one, or all");
    }
    return measured.onChannels(chosen);
  }

  private static MeasuredLoss gaps(Section section, MeasuredLoss measured, Notices notices) {
    Gaps gaps =
        section.value(
            "gaps",
            Values.oneOf(Gaps.class),
            "outage",
            "what a missing row means: outage (all was lost) or hold (the value before)");
    long count = measured.gaps();
    if (!section.has("gaps") && count > 0) {
      notices.add(
          section.place("file")
              + ": "
              + Names.count(count, "time")
              + ", a receiver has no row for packets that another heard; each is"
              + " taken as a loss of 100%, which network.gaps changes");
    }
    return gaps == Gaps.HOLD ? measured.withoutGaps() : measured;
  }
}
