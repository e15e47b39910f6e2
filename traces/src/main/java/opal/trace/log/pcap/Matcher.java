package opal.trace.log.pcap;

import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import opal.net.input.InputException;
import opal.sim.Time;
import opal.text.Limits;
import opal.text.Names;
import opal.trace.log.pcap.Journey.Sighting;
import opal.trace.log.scan.LogRecorder;

/**
 * Reads captures side by side in order of time, and makes probes of their packets. A packet that is
 * captured at both its ends goes one way. Otherwise an echo request and its reply are a round trip.
 */
final class Matcher {
  static final int MOST_FLOWS = 50_000;

  /** A packet that takes longer is lost. */
  private static final long TIMEOUT = 10 * Time.SECOND;

  /** With more packets in that time, the oldest are judged sooner. */
  private static final int MOST_PENDING = 100_000;

  /** How long a packet is expected to take until one of its flow has arrived. */
  private static final long USUAL_DELAY = Time.SECOND;

  /** So many pings that no capture saw arrive, of which none is answered, show an outage. */
  private static final int OUTAGE = 10;

  /** Why a packet is no probe. */
  private enum LeftOut {
    UNPAIRED(
        "UDP packet",
        "no two captures show both ends of the flow; give one from the sender and one from the"
            + " target, with no NAT between them"),
    NOT_SENDER("echo request", "the capture is not the sender's, or the request is a traceroute's"),
    NOT_RUNNING(
        "packet",
        "the capture that would show an arrival was not running then. A capture seems to end with"
            + " its last packet, so the path may instead have died"),
    ALIKE("packet", "others within 10 s look the same, so they cannot be matched"),
    NOT_SEEN_LEAVING(
        "packet",
        "the sender's capture missed them. If it merges packets (segmentation offload), those count"
            + " as lost");

    final String things;
    final String why;

    LeftOut(String things, String why) {
      this.things = things;
      this.why = why;
    }
  }

  private final List<Capture> captures;
  private final int compared;
  private final SequencedMap<Packet.Key, Journey> pending = new LinkedHashMap<>();
  private final Map<Packet.Flow, FlowEnds> flows = new HashMap<>();
  private final Map<LeftOut, Long> leftOut = new EnumMap<>(LeftOut.class);
  private final Set<Packet.Flow> guessed = new HashSet<>();

  /** The flows of echo requests that are round trips throughout, though both ends are captured. */
  private final Set<Packet.Flow> wholeTrips = new HashSet<>();

  /** By flow, the unanswered echo requests that its target's captures were not running for. */
  private final Map<Packet.Flow, Integer> unanswered = new HashMap<>();

  final LateMatches lateMatches = new LateMatches();
  private long now = Long.MIN_VALUE;

  /** Takes captures whose clocks are aligned, and how many bytes of a payload they all have. */
  Matcher(List<Capture> captures, int compared) {
    this.captures = captures;
    this.compared = compared;
  }

  /** Learns the flows' ends from each capture's first packets, as a flow may begin with losses. */
  void preview(Function<Capture, Collection<Packet>> sample) {
    Map<Packet.Key, Journey> journeys = new LinkedHashMap<>();
    for (Capture capture : captures) {
      for (Packet packet : sample.apply(capture)) {
        Journey journey = journeys.computeIfAbsent(packet.key(compared), Journey::new);
        if (journey.sightings.isEmpty()
            || Math.abs(packet.time() - capture.lead - journey.firstSeen()) <= TIMEOUT) {
          journey.add(capture, packet);
        }
      }
    }
    journeys.values().stream()
        .filter(journey -> journey.sightings.size() > 1)
        .forEach(journey -> ends(journey.key.flow()).learn(journey));
    journeys.values().stream()
        .filter(journey -> journey.key.flow().kind() == Packet.Kind.REQUEST)
        .filter(journey -> journey.sightings.size() == 1 && flows.containsKey(journey.key.flow()))
        .collect(
            Collectors.groupingBy(
                journey -> journey.key.flow(), LinkedHashMap::new, Collectors.toList()))
        .forEach((flow, requests) -> findOutage(flow, requests, journeys.keySet()));
  }

  /**
   * A target's capture ends when the path dies, so the outage shows only in round trips. A step is
   * found within one probe, and so the flow's other pings must be round trips too.
   */
  private void findOutage(Packet.Flow flow, List<Journey> requests, Set<Packet.Key> seen) {
    List<Capture> targets = ends(flow).targets().toList();
    if (targets.isEmpty() || !targets.stream().allMatch(each -> each.frames.isRead())) {
      return;
    }
    long end = targets.stream().mapToLong(each -> each.frames.end() - each.lead).max().orElse(0);
    boolean outage =
        requests.stream()
            .filter(request ->
                targets.stream()
                    .noneMatch(each -> each.covers(request.firstSeen(), request.firstSeen())))
            .collect(Collectors.partitioningBy(request -> request.firstSeen() > end))
            .values()
            .stream()
            .anyMatch(side ->
                side.size() >= OUTAGE
                    && side.stream().noneMatch(request -> seen.contains(replyTo(request))));
    if (outage) {
      wholeTrips.add(flow);
      warnOfOutage(targets.getFirst(), flow, "all count as round trips, without a direction");
    }
  }

  private static void warnOfOutage(Capture target, Packet.Flow flow, String result) {
    target.log.notice(
        "pings from "
            + Capture.text(flow.source())
            + " go unanswered outside this capture's time, as when the path is down, so "
            + result);
  }

  private static Packet.Key replyTo(Journey request) {
    return new Packet.Key(request.key.flow().back(), request.key.header(), 0);
  }

  /** Reads them to the end. */
  void read() {
    var queue = new PriorityQueue<>(Comparator.comparingLong(Capture::nextTime));
    captures.stream().filter(capture -> !capture.hasEnded()).forEach(queue::add);
    while (!queue.isEmpty()) {
      Capture capture = queue.remove();
      now = Math.max(now, capture.nextTime());
      while (!pending.isEmpty()
          && (pending.size() >= MOST_PENDING
              || now - pending.firstEntry().getValue().firstSeen() > TIMEOUT)) {
        judge(pending.pollFirstEntry().getValue());
      }
      Packet packet = capture.remove();
      Journey journey = pending.computeIfAbsent(packet.key(compared), Journey::new);
      if (journey.add(capture, packet) && journey.sightings.size() > 1) {
        ends(packet.flow()).learn(journey);
      }
      if (!capture.hasEnded()) {
        queue.add(capture);
      }
    }
    now = Long.MAX_VALUE;
    while (!pending.isEmpty()) {
      judge(pending.pollFirstEntry().getValue());
    }
  }

  private FlowEnds ends(Packet.Flow flow) {
    FlowEnds ends = flows.computeIfAbsent(flow, _ -> new FlowEnds());
    Limits.check(flows.size(), MOST_FLOWS, "flows between pairs of addresses; filter the captures");
    return ends;
  }

  private void judge(Journey journey) {
    Packet.Flow flow = journey.key.flow();
    // A flow that has delivered nothing has the ends of the flow that comes back.
    boolean own = flows.containsKey(flow) && ends(flow).matched();
    FlowEnds known = flows.get(own ? flow : flow.back());
    List<Capture> senders =
        known == null ? List.of() : (own ? known.senders() : known.targets()).toList();
    List<Capture> targets =
        known == null ? List.of() : (own ? known.targets() : known.senders()).toList();
    Optional<Sighting> left =
        journey.find(seen -> seen.sent && (senders.isEmpty() || senders.contains(seen.capture)));
    Optional<Sighting> arrived = journey.find(seen -> targets.contains(seen.capture));
    boolean paired =
        !senders.isEmpty()
            && !targets.isEmpty()
            && !wholeTrips.contains(flow.kind() == Packet.Kind.REPLY ? flow.back() : flow);
    if (left.filter(seen -> seen.repeated).isPresent()
        && (paired || flow.kind() == Packet.Kind.REQUEST)) {
      leaveOut(LeftOut.ALIKE);
    } else if (left.isPresent()
        && paired
        && (arrived.isPresent() || awaited(left.get(), targets, ends(flow).delays))) {
      oneWay(flow, left.get(), arrived, targets.getFirst());
      if (arrived.isEmpty()) {
        lateMatches.lost(journey.key, left.get().time());
      }
    } else if (left.isPresent() && flow.kind() == Packet.Kind.REQUEST) {
      roundTrip(journey, left.get());
      if (paired
          && !pending.containsKey(replyTo(journey))
          && unanswered.merge(flow, 1, Integer::sum) == OUTAGE
          && ends(flow).roundTrips.getCount() == 0) {
        warnOfOutage(targets.getFirst(), flow, "replay the sender's capture alone to see when");
      }
    } else if (paired && left.isPresent()) {
      leaveOut(LeftOut.NOT_RUNNING);
    } else if (paired) {
      arrived.ifPresent(seen -> lateMatches.arrived(journey.key, seen.time()));
      arrived
          .filter(_ -> journey.sightings.size() == 1)
          .filter(seen ->
              senders.stream()
                  .anyMatch(each -> each.covers(seen.time() - USUAL_DELAY, seen.time())))
          .ifPresent(_ -> leaveOut(LeftOut.NOT_SEEN_LEAVING));
    } else if (flow.kind() != Packet.Kind.REPLY) {
      leaveOut(flow.kind() == Packet.Kind.UDP ? LeftOut.UNPAIRED : LeftOut.NOT_SENDER);
    }
  }

  /**
   * Whether a capture was running while a packet would have arrived, with twice the usual wait. The
   * longest wait would not do, as packets that did arrive in all that time are counted.
   */
  private boolean awaited(Sighting left, List<Capture> targets, LongSummaryStatistics delays) {
    boolean any = delays.getCount() > 0;
    long earliest = left.time() + (any ? delays.getMin() : 0);
    long latest =
        left.time() + (any ? 2 * Math.round(delays.getAverage()) - delays.getMin() : USUAL_DELAY);
    return Math.min(latest, left.time() + TIMEOUT) <= now
        && targets.stream().anyMatch(capture -> capture.covers(earliest, latest));
  }

  private void oneWay(Packet.Flow flow, Sighting left, Optional<Sighting> arrived, Capture target) {
    FlowEnds ends = ends(flow);
    LogRecorder log = left.capture.log;
    if (ends.oneWay < 0) {
      ends.oneWay =
          InputException.within(
              left.capture.file.name(),
              () -> log.oneWay(left.capture.ownNode(flow.source()), target.ownNode(flow.target())));
    }
    record(flow, ends.oneWay, left, arrived);
  }

  private void roundTrip(Journey request, Sighting left) {
    Packet.Flow flow = request.key.flow();
    FlowEnds ends = ends(flow);
    Optional<Sighting> reply =
        Optional.ofNullable(pending.get(replyTo(request)))
            .flatMap(journey -> journey.find(seen -> seen.capture == left.capture));
    reply.ifPresent(seen -> ends.roundTrips.accept(seen.stamp - left.stamp));
    if (reply.isEmpty() && !awaited(left, List.of(left.capture), ends.roundTrips)) {
      leaveOut(LeftOut.NOT_RUNNING);
      return;
    }
    LogRecorder log = left.capture.log;
    if (ends.roundTrip < 0) {
      ends.roundTrip =
          InputException.within(
              left.capture.file.name(),
              () ->
                  log.echo(
                      left.capture.ownNode(flow.source()), List.of(Capture.text(flow.target()))));
    }
    record(flow, ends.roundTrip, left, reply);
  }

  private static void warnOfGuess(Capture capture, Packet.Flow flow) {
    capture.log.notice(
        "it is taken to be the capture at "
            + Capture.text(flow.source())
            + " and not at "
            + Capture.text(flow.target())
            + ". If that is wrong, losses go unseen; name its host, as in NODE=FILE, and give the"
            + " nodes' addresses",
        "nodes");
  }

  private void record(Packet.Flow flow, int probe, Sighting left, Optional<Sighting> arrived) {
    // With no router between them, either host's capture looks like the sender's.
    if (left.guessed && arrived.filter(seen -> seen.sent).isPresent() && guessed.add(flow)) {
      warnOfGuess(left.capture, flow);
    }
    LogRecorder log = left.capture.log;
    arrived.ifPresentOrElse(
        seen -> log.answered(probe, left.stamp, seen.stamp - left.stamp),
        () -> log.lost(probe, left.stamp));
  }

  private void leaveOut(LeftOut why) {
    leftOut.merge(why, 1L, Long::sum);
  }

  /** A sentence for each reason why packets were left out. */
  List<String> leftOut() {
    return leftOut.entrySet().stream()
        .map(each ->
            Names.count(each.getValue(), each.getKey().things)
                + " left out, as "
                + each.getKey().why)
        .toList();
  }
}
