package opal.trace.log.pcap;

import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.text.Advice;
import opal.trace.Recording;
import opal.trace.log.scan.LogRecorder;
import opal.trace.table.NodesTable;
import org.jspecify.annotations.Nullable;

/** The possible probes in one capture, and what can be told of the host that took it. */
final class Capture {
  /** What systems set the time to live to. A packet that still has it has passed no router. */
  private static final Set<Integer> INITIAL_TTLS = Set.of(64, 128, 255);

  /** A packet that sets out with less is a traceroute's, and is meant to expire. */
  private static final int LEAST_TTL = 32;

  final TextFile file;
  final CaptureFile frames;
  final LogRecorder log;
  private final Optional<String> host;
  private final Deque<Packet> ahead = new ArrayDeque<>();
  private final Set<Integer> unknownTypes = new TreeSet<>();
  private final Map<InetAddress, Optional<String>> nodes = new HashMap<>();
  private boolean anyKnownType;

  /** How far its clock is ahead of the other captures', roughly. */
  long lead;

  /** Takes a file whose first frame has been read. */
  Capture(
      TextFile file,
      CaptureFile frames,
      @Nullable Frame first,
      Optional<String> host,
      Recording recording) {
    this.file = file;
    this.frames = frames;
    log = new LogRecorder(file.name(), Advice.about(file.name(), file.notices()), host, recording);
    this.host = host.map(name -> log.node(List.of(name)));
    if (first != null) {
      take(first);
    }
  }

  private void take(Frame frame) {
    int ip = LinkLayer.ipHeader(frame);
    anyKnownType |= ip != LinkLayer.UNKNOWN;
    if (ip == LinkLayer.UNKNOWN) {
      unknownTypes.add(frame.linkType());
    }
    Packet packet = ip < 0 ? null : Packet.at(frame, ip);
    if (packet != null) {
      ahead.add(packet);
    }
  }

  /** The next packets, which stay to be taken. They are fewer only at the end. */
  Collection<Packet> peek(int count) {
    while (ahead.size() < count) {
      Frame frame = frames.next();
      if (frame == null) {
        break;
      }
      take(frame);
    }
    return ahead;
  }

  boolean hasEnded() {
    return peek(1).isEmpty();
  }

  /** The time of the next packet, on the captures' common clock. */
  long nextTime() {
    return ahead.getFirst().time() - lead;
  }

  Packet remove() {
    return ahead.removeFirst();
  }

  /** Whether it was running throughout a time on the common clock, which is not in the future. */
  boolean covers(long from, long to) {
    return frames.covers(from + lead, to + lead);
  }

  /** Whether the user's names say that an address is the capturing host's. */
  private Optional<Boolean> owns(InetAddress address) {
    return host.flatMap(own -> named(address).map(own::equals));
  }

  private Optional<String> named(InetAddress address) {
    if (nodes.size() > Matcher.MOST_FLOWS) {
      nodes.clear();
    }
    return nodes.computeIfAbsent(
        address,
        _ ->
            Optional.of(log.node(List.of(text(address))))
                .filter(node -> !node.equals(text(address))));
  }

  /** The node of one of the capturing host's own addresses. */
  String ownNode(InetAddress address) {
    return named(address).or(() -> host).orElseGet(() -> text(address));
  }

  static String text(InetAddress address) {
    return NodesTable.key(address.getHostAddress());
  }

  /** Whether the capturing host seems to have sent a packet. */
  boolean sent(Packet packet) {
    boolean bySigns =
        packet.direction() == Frame.Direction.UNKNOWN
            ? INITIAL_TTLS.contains(packet.timeToLive())
            : packet.direction() == Frame.Direction.OUT;
    return packet.timeToLive() >= LEAST_TTL
        && owns(packet.flow().source())
            .orElse(bySigns && !owns(packet.flow().target()).orElse(false));
  }

  /** Whether the capturing host may be a packet's target. */
  boolean received(Packet packet) {
    return owns(packet.flow().target()).orElse(packet.direction() != Frame.Direction.OUT);
  }

  /** Whether only its time to live says who sent a packet. */
  boolean guessed(Packet packet) {
    return packet.direction() == Frame.Direction.UNKNOWN
        && owns(packet.flow().source()).or(() -> owns(packet.flow().target())).isEmpty();
  }

  /**
   * Refuses a capture that shows an echo both as it sets out and further on. A reply that was lost
   * on its way would be in it, and would count as delivered.
   */
  void checkOneHost(Packet earlier, Packet later) {
    boolean inOrder = earlier.timeToLive() >= later.timeToLive();
    Packet from = inOrder ? earlier : later;
    Packet to = inOrder ? later : earlier;
    int routers = from.timeToLive() - to.timeToLive();
    // A host that forwards its guests' requests shows each twice, one router apart.
    boolean elsewhere =
        (from.direction() == Frame.Direction.OUT && to.direction() == Frame.Direction.IN)
            || routers > (from.flow().kind() == Packet.Kind.REQUEST ? 1 : 0);
    if (elsewhere
        && from.flow().kind() != Packet.Kind.UDP
        && from.direction() != Frame.Direction.IN
        && to.direction() != Frame.Direction.OUT
        && INITIAL_TTLS.contains(from.timeToLive())
        && to.timeToLive() >= LEAST_TTL) {
      throw new InputException(
          file.name(),
          "it shows pings from "
              + text(from.flow().source())
              + " both as they leave and further on, as when two hosts' captures are merged, so"
              + " lost ones would seem delivered; give each host's capture as a file of its own");
    }
  }

  /** Says what could not be read. */
  void finish() {
    if (!unknownTypes.isEmpty()) {
      String types = String.join(", ", unknownTypes.stream().map(LinkLayer::name).toList());
      String problem = "link type " + types + " is not read; capture as " + LinkLayer.KNOWN;
      if (!anyKnownType) {
        throw new InputException(file.name(), problem);
      }
      file.notice("some packets are left out, as " + problem);
    }
    frames.finish();
  }
}
