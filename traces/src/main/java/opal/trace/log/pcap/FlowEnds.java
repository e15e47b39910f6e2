package opal.trace.log.pcap;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.stream.Stream;
import opal.trace.log.pcap.Journey.Sighting;

/**
 * Which captures are at the two ends of a flow, and how long its packets take. A capture that has
 * passed a packet on to another is not at the target. An end may have several, as when a capture
 * goes on in a new file.
 */
final class FlowEnds {
  private final Set<Capture> first = new LinkedHashSet<>();
  private final Set<Capture> last = new LinkedHashSet<>();
  private final Set<Capture> notFirst = new HashSet<>();
  private final Set<Capture> notLast = new HashSet<>();

  /** From the first sighting to the last, on the captures' common clock. */
  final LongSummaryStatistics delays = new LongSummaryStatistics();

  final LongSummaryStatistics roundTrips = new LongSummaryStatistics();

  /** The indices of its one-way and its round-trip probe, once they are declared. */
  int oneWay = -1;

  int roundTrip = -1;

  /** Learns from a packet that several captures have. */
  void learn(Journey journey) {
    List<Sighting> along = journey.sightings.stream().sorted(Journey.ALONG).toList();
    along.subList(1, along.size()).forEach(seen -> notFirst.add(seen.capture));
    along.subList(0, along.size() - 1).forEach(seen -> notLast.add(seen.capture));
    Sighting from = along.getFirst();
    Sighting to = along.getLast();
    if (from.sent && to.received) {
      first.add(from.capture);
      last.add(to.capture);
      delays.accept(to.time() - from.time());
    }
  }

  Stream<Capture> senders() {
    return first.stream().filter(capture -> !notFirst.contains(capture));
  }

  Stream<Capture> targets() {
    return last.stream().filter(capture -> !notLast.contains(capture));
  }

  /** Whether a packet has been seen in two captures. */
  boolean matched() {
    return !notFirst.isEmpty();
  }
}
