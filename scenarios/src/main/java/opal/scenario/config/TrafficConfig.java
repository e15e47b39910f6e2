package opal.scenario.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import opal.net.route.Route;
import opal.net.traffic.Arrivals;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Values;
import opal.sim.Time;
import opal.text.Units;

/**
 * One entry of {@code traffic}: a source of packets that share the queues with the probes. Times
 * are in nanoseconds.
 *
 * @param path the nodes that it passes, or only its two ends
 * @param shortest whether the path is only its ends, which the shortest route joins
 * @param bytes a packet's size on the wire
 * @param gap the mean time between packets while it sends
 * @param on for on-off traffic, the mean length of an on period
 * @param off and of an off period
 * @param place where its start is written, for messages
 */
public record TrafficConfig(
    Located<List<String>> path,
    boolean shortest,
    Kind kind,
    int bytes,
    double gap,
    long lead,
    long on,
    long off,
    long start,
    long stop,
    String place) {
  /** How a source spaces its packets. */
  public enum Kind {
    CONSTANT,
    POISSON,
    ON_OFF
  }

  /** Reads an entry, as one source for each of its flows. */
  static List<TrafficConfig> read(Section section) {
    section.either(List.of("route"), List.of("from", "to"));
    Optional<Route> route =
        section.optional("route", Route::parse, "the nodes that it passes, as a>b>c");
    var path =
        route.isPresent()
            ? new Located<>(route.get().nodes(), section.place("route"))
            : new Located<>(
                List.of(
                    section.required("from", text -> text, "the sender, or give route"),
                    section.required(
                        "to", text -> text, "the receiver, reached by the shortest route")),
                section.place("from"));
    Kind kind =
        section.value("kind", Values.oneOf(Kind.class), "poisson", "constant, poisson or on-off");
    double rate = section.required("rate", Units::rate, "its rate; for on-off, while it is on");
    int bytes = section.value("size", Values.upTo(65_535), "1000", "bytes of a packet on the wire");
    double gap = 8.0 * Time.SECOND * bytes / rate;
    if (gap < 1) {
      throw section.error("rate", "that is more than one packet per nanosecond");
    }
    long on = 0;
    long off = 0;
    if (kind == Kind.ON_OFF) {
      on = section.value("on", Values::duration, "100ms", "the mean length of an on period");
      off = section.value("off", Values::duration, "100ms", "the mean length of an off period");
      if (on < gap / 1000) {
        throw section.error("on", "on periods this short hold almost no packet");
      }
    } else {
      for (String key : List.of("on", "off")) {
        section.refuse(key, "only on-off traffic has periods; set kind to on-off");
      }
    }
    long start = section.value("start", Units::time, "0s", "when it starts");
    long stop =
        section.unless("stop", "none", Units::time, "none", "when it stops").orElse(Long.MAX_VALUE);
    if (stop <= start) {
      throw section.error("stop", "it must be later than start");
    }
    int flows =
        section.value("flows", Values.upTo(10_000), "1", "how many flows share the rate equally");
    List<TrafficConfig> sources = new ArrayList<>();
    for (int flow = 0; flow < flows; flow++) {
      // Evenly spaced flows take turns, so that their packets do not come all at once.
      long lead = kind == Kind.CONSTANT ? (long) (flow * gap) : 0;
      sources.add(
          new TrafficConfig(
              path,
              route.isEmpty(),
              kind,
              bytes,
              flows * gap,
              lead,
              on,
              off,
              start,
              stop,
              section.place("start")));
    }
    return sources;
  }

  /**
   * The gaps between its packets in one run. The first is counted from {@code lead} before the
   * start.
   */
  public Arrivals arrivals(RandomGenerator random) {
    return switch (kind) {
      case CONSTANT -> Arrivals.constant(gap);
      case POISSON -> Arrivals.poisson(gap, random);
      case ON_OFF -> Arrivals.onOff(gap, on, off, random);
    };
  }
}
