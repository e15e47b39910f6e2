package opal.net.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.net.input.InputException;
import opal.net.input.Limits;
import opal.net.input.Names;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;

/** The links that a file lists, as it lists them, and the policy that makes a network of them. */
public final class Listing {
  private final String place;
  private final Notices notices;
  private final Map<List<String>, List<Link>> byEnds = new LinkedHashMap<>();
  private int records;
  private int selfLoops;

  private Listing(String place, Notices notices) {
    this.place = place;
    this.notices = notices;
  }

  /** Reads a topology file, or throws {@link InputException}. */
  public static Listing read(Path path, Notices notices) {
    try (TextFile file = TextFile.open(path, notices)) {
      var listing = new Listing(file.name(), notices);
      LinksTable.read(file, listing);
      return listing;
    } catch (InputException e) {
      throw e.at(path.toString());
    }
  }

  /** Takes links that were listed elsewhere, at a place that messages name. */
  public static Listing of(String place, List<Link> links, Notices notices) {
    var listing = new Listing(place, notices);
    links.forEach(listing::add);
    return listing;
  }

  void add(Link link) {
    Limits.check(++records, 2L * Limits.LINKS, "link records");
    if (link.source().equals(link.target())) {
      selfLoops++;
    } else {
      byEnds
          .computeIfAbsent(List.of(link.source(), link.target()), ends -> new ArrayList<>())
          .add(link);
    }
  }

  void notice(String notice) {
    notices.add(place + ": " + notice);
  }

  /** Whether some pair of nodes is listed in both directions with different attributes. */
  public boolean differsByDirection() {
    return byEnds.values().stream()
        .map(Listing::merge)
        .anyMatch(
            link -> {
              List<Link> back = byEnds.get(List.of(link.target(), link.source()));
              return back != null && !merge(back).alike(link);
            });
  }

  /**
   * Makes the network. Self-loops are left out, and records of one link are merged by their mean.
   * When directed, a link that is listed one way only gets a reverse like itself.
   */
  public Topology topology(boolean directed) {
    Map<List<String>, List<Link>> merged = new LinkedHashMap<>();
    byEnds.forEach(
        (ends, listed) -> {
          List<String> back = List.of(ends.get(1), ends.get(0));
          merged
              .computeIfAbsent(
                  !directed && merged.containsKey(back) ? back : ends, key -> new ArrayList<>())
              .addAll(listed);
          if (directed && !byEnds.containsKey(back)) {
            merged.put(back, List.of(merge(listed).reversed()));
          }
        });
    if (merged.isEmpty()) {
      throw new InputException(place, "no link between two nodes is listed");
    }
    if (selfLoops > 0) {
      notice(Names.count(selfLoops, "self-loop") + " left out");
    }
    if (directed && merged.size() > byEnds.size()) {
      notice(
          Names.count(merged.size() - byEnds.size(), "link")
              + " listed one way only, each given a reverse like itself");
    }
    List<String> repeated =
        merged.values().stream()
            .filter(listed -> listed.size() > 1)
            .map(listed -> listed.get(0).toString())
            .toList();
    if (!repeated.isEmpty()) {
      notice(
          Names.count(repeated.size(), "link")
              + " listed more than once, each merged into one with the mean of its values: "
              + Names.some(repeated, 3));
    }
    return InputException.within(
        place, () -> new Topology(merged.values().stream().map(Listing::merge).toList(), directed));
  }

  /** Averages in decimals, so that the mean of equal values is that value. */
  private static Link merge(List<Link> listed) {
    Link link = listed.get(0);
    for (Attribute attribute : listed.size() == 1 ? new Attribute[0] : Attribute.values()) {
      List<BigDecimal> values =
          listed.stream()
              .filter(each -> each.states(attribute))
              .map(each -> BigDecimal.valueOf(each.get(attribute)))
              .toList();
      if (!values.isEmpty()) {
        link =
            link.with(
                attribute,
                values.stream()
                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                    .divide(BigDecimal.valueOf(values.size()), MathContext.DECIMAL128)
                    .doubleValue());
      }
    }
    return link;
  }
}
