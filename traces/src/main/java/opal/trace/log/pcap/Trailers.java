package opal.trace.log.pcap;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import opal.net.packet.Flow;
import opal.net.packet.PacketEvent;
import opal.net.route.Probe;
import opal.net.route.Route;

/**
 * The notes that a run's capture carries after its IP packets, as Ethernet trailers. Frames alone
 * would not show a probe that is lost on its first link, when any was sent, or who got a multicast.
 *
 * <p>A trailer is the letters {@code opal}, its own number from 0, and the next bytes of a stream.
 * That has one byte that is 1 if links are directed, and then notes, each of a letter and fields.
 */
public final class Trailers {
  /** The EtherType, one for local experiments, of a frame that has only a trailer. */
  public static final short ALONE = (short) 0x88b5;

  static final int MAGIC = 0x6f70616c;
  static final int HEADER = 8;

  /** A new probe: the length of a text, and the text, of its name and routes between zero bytes. */
  static final byte PROBE = 'P';

  /** A packet's number, its probe's index, and when it was sent. */
  static final byte SENT = 'S';

  /** A packet's number, its receiver's index, and when it arrived. */
  static final byte ARRIVED = 'A';

  static final int OUTCOME = 21;

  /** A probe's index, and its receivers' by the depth of their last hop and their node. */
  private record Declared(int index, Map<List<Object>, Integer> receivers) {}

  private final Map<Flow, Declared> probes = new HashMap<>();
  private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
  private long lastSent = Long.MIN_VALUE;
  private int written;

  /** Starts the stream. */
  public Trailers(boolean directed) {
    waiting.write(directed ? 1 : 0);
  }

  /** Notes what an event tells of a probe. Probes must be numbered in the order of sending. */
  public void accept(PacketEvent event) {
    if (!event.flow().isProbe()) {
      return;
    }
    Declared probe = probes.computeIfAbsent(event.flow(), flow -> declare(flow.path()));
    if (event.seq() > lastSent) {
      lastSent = event.seq();
      note(SENT, event, probe.index);
    }
    if (event.kind() == PacketEvent.Kind.RECEIVE) {
      Integer receiver = probe.receivers.get(List.of(event.depth(), event.to()));
      if (receiver != null) {
        note(ARRIVED, event, receiver);
      }
    }
  }

  private Declared declare(Probe probe) {
    List<String> fields = new ArrayList<>(List.of(probe.name()));
    Map<List<Object>, Integer> receivers = new HashMap<>();
    for (Route route : probe.routes()) {
      receivers.put(List.of(route.hops() - 1, route.target()), receivers.size());
      fields.add(route.toString());
    }
    byte[] text = String.join("\0", fields).getBytes(StandardCharsets.UTF_8);
    waiting.writeBytes(ByteBuffer.allocate(5).put(PROBE).putInt(text.length).array());
    waiting.writeBytes(text);
    return new Declared(probes.size(), receivers);
  }

  private void note(byte kind, PacketEvent event, int index) {
    waiting.writeBytes(
        ByteBuffer.allocate(OUTCOME)
            .put(kind)
            .putLong(event.seq())
            .putInt(index)
            .putLong(event.time())
            .array());
  }

  /** The length of the trailer that would hold all that is not yet written; 0 if there is none. */
  public int size() {
    return waiting.size() == 0 ? 0 : HEADER + waiting.size();
  }

  /** Takes as much as fits a trailer of some length, which must exceed its header's. */
  public byte[] take(int most) {
    byte[] all = waiting.toByteArray();
    int taken = Math.min(all.length, most - HEADER);
    waiting.reset();
    waiting.write(all, taken, all.length - taken);
    return ByteBuffer.allocate(HEADER + taken)
        .putInt(MAGIC)
        .putInt(written++)
        .put(all, 0, taken)
        .array();
  }
}
