package opal.trace.log.pcap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import opal.sim.Time;

/** Where one packet was seen: once for each capture that has it. */
final class Journey {
  /** A host's interfaces, such as a bridge and its port, show one packet within this time. */
  private static final long SAME_PASSAGE = Time.MILLISECOND;

  /** The order along the route: routers lower the time to live, and then the clocks decide. */
  static final Comparator<Sighting> ALONG =
      Comparator.comparingInt((Sighting seen) -> -seen.timeToLive)
          .thenComparing(seen -> !seen.sent)
          .thenComparingLong(Sighting::time);

  /** The packet in one capture. */
  static final class Sighting {
    final Capture capture;
    final Packet packet;

    /** The time by that capture's own clock. */
    final long stamp;

    final int timeToLive;
    final boolean sent;
    final boolean received;
    final boolean guessed;

    /** Whether a later packet there looked the same. */
    boolean repeated;

    Sighting(Capture capture, Packet packet) {
      this.capture = capture;
      this.packet = packet;
      stamp = packet.time();
      timeToLive = packet.timeToLive();
      sent = capture.sent(packet);
      received = capture.received(packet);
      guessed = capture.guessed(packet);
    }

    /** The time on the captures' common clock. */
    long time() {
      return stamp - capture.lead;
    }
  }

  final Packet.Key key;
  final List<Sighting> sightings = new ArrayList<>(2);

  Journey(Packet.Key key) {
    this.key = key;
  }

  /** Adds a sighting, and returns whether it is the capture's first. */
  boolean add(Capture capture, Packet packet) {
    Optional<Sighting> earlier = find(seen -> seen.capture == capture);
    earlier.ifPresent(seen -> capture.checkOneHost(seen.packet, packet));
    earlier.ifPresentOrElse(
        seen ->
            seen.repeated |=
                packet.time() - seen.stamp > SAME_PASSAGE && packet.timeToLive() == seen.timeToLive,
        () -> sightings.add(new Sighting(capture, packet)));
    return earlier.isEmpty();
  }

  Optional<Sighting> find(Predicate<Sighting> test) {
    return sightings.stream().filter(test).findFirst();
  }

  long firstSeen() {
    return sightings.getFirst().time();
  }
}
