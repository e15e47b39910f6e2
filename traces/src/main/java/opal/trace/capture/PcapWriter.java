package opal.trace.capture;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import opal.net.internal.Require;
import opal.net.packet.PacketEvent;
import opal.sim.Time;
import opal.trace.log.pcap.Trailers;

/**
 * Writes each packet that reaches the far end of a link as an Ethernet, IPv4 and UDP frame, with
 * nanosecond time stamps. The Ethernet addresses name the link's ends, or the sending end and a
 * multicast group. The payload starts with the packet's number. Ethernet trailers say when each
 * probe was sent and where it arrived, so that the file can be replayed.
 *
 * <pre>{@code
 * Topology star = Generators.star(2);
 * var network = new Network(new Simulator(new RandomStreams(1, 0, 0)), star);
 * try (var pcap = new PcapWriter(Path.of("run.pcap"), new Addresses(star))) {
 *   network.subscribe(pcap);
 *   network.connect(Route.parse("n1>n0>n2"), 1000).send(0);
 *   network.simulator().run();
 * }
 * }</pre>
 */
public final class PcapWriter implements Consumer<PacketEvent>, Closeable {
  private static final int NANOSECOND_MAGIC = 0xa1b23c4d;
  private static final int ETHERNET_LINK = 1;
  private static final int RECORD = 16;
  private static final int IP = RECORD + Addresses.ETHERNET;
  private static final int UDP = IP + 20;

  private static final byte PROTOCOL_UDP = 17;

  private final OutputStream out;
  private final Addresses addresses;
  private final Trailers trailers;
  private long now;
  private final ByteBuffer frame = ByteBuffer.allocate(RECORD + Addresses.LARGEST_FRAME);

  /**
   * Creates the file and writes the pcap header.
   *
   * @param file the file, which is replaced if it exists
   * @param addresses the numbering of the network's nodes
   * @throws IOException if it cannot be written
   * @throws IllegalArgumentException if {@code addresses} is null
   */
  public PcapWriter(Path file, Addresses addresses) throws IOException {
    Require.nonNull("addresses", addresses);
    this.addresses = addresses;
    trailers = new Trailers(addresses.directed);
    out = new BufferedOutputStream(Files.newOutputStream(file));
    frame
        .putInt(NANOSECOND_MAGIC)
        .putShort((short) 2)
        .putShort((short) 4)
        .putLong(0)
        .putInt(Addresses.LARGEST_FRAME)
        .putInt(ETHERNET_LINK);
    out.write(frame.array(), 0, frame.position());
  }

  @Override
  public void accept(PacketEvent event) {
    trailers.accept(event);
    try {
      if (event.kind() == PacketEvent.Kind.RECEIVE) {
        now = event.time();
        write(event);
      } else if (trailers.size() > Addresses.LARGEST_FRAME) {
        writeTrailerAlone();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void begin(int length) {
    frame
        .clear()
        .putInt((int) (now / Time.SECOND))
        .putInt((int) (now % Time.SECOND))
        .putInt(length)
        .putInt(length);
  }

  /** For notes that no packet has room for, or that come after the last. */
  private void writeTrailerAlone() throws IOException {
    byte[] trailer = trailers.take(Addresses.LARGEST_FRAME - Addresses.ETHERNET);
    begin(Addresses.ETHERNET + trailer.length);
    frame.put(new byte[Addresses.ETHERNET - 2]).putShort(Trailers.ALONE);
    out.write(frame.array(), 0, frame.position());
    out.write(trailer);
  }

  private void write(PacketEvent event) throws IOException {
    int length = Addresses.ETHERNET + Addresses.ipLength(event.flow());
    int udpLength = RECORD + length - UDP;
    while (length + trailers.size() > Addresses.LARGEST_FRAME) {
      writeTrailerAlone();
    }
    byte[] trailer = trailers.size() == 0 ? new byte[0] : trailers.take(trailers.size());
    begin(length + trailer.length);
    // A node's Ethernet address is 02:00 and its IPv4 address. A group's is as in RFC 1112.
    if (event.flow().path().receivers() == 1) {
      frame.putShort((short) 0x0200).putInt(addresses.address(event.to()));
    } else {
      frame
          .putShort((short) 0x0100)
          .putInt(0x5e000000 | (addresses.destination(event.flow()) & 0x7fffff));
    }
    frame.putShort((short) 0x0200).putInt(addresses.address(event.from())).putShort((short) 0x0800);
    frame
        .putShort((short) 0x4500)
        .putShort((short) (udpLength + 20))
        .putShort((short) event.seq())
        .putShort((short) 0);
    frame.put((byte) Addresses.timeToLive(event)).put(PROTOCOL_UDP).putShort((short) 0);
    frame
        .putInt(addresses.address(event.flow().path().source()))
        .putInt(addresses.destination(event.flow()));
    frame
        .putShort((short) Addresses.SOURCE_PORT)
        .putShort((short) Addresses.port(event.flow()))
        .putShort((short) udpLength)
        .putShort((short) 0)
        .putLong(event.seq());
    frame.putShort(IP + 10, checksum(IP, UDP, 0));
    // The pseudo-header's addresses lie just before the UDP header, and the rest of the payload is
    // zero.
    short udp = checksum(UDP - 8, frame.position(), PROTOCOL_UDP + udpLength);
    frame.putShort(UDP + 6, udp == 0 ? (short) 0xffff : udp);
    out.write(frame.array(), 0, RECORD + length);
    out.write(trailer);
  }

  private short checksum(int from, int to, int start) {
    int sum = start;
    for (int i = from; i < to; i += 2) {
      sum += frame.getShort(i) & 0xffff;
    }
    sum = (sum & 0xffff) + (sum >> 16);
    return (short) ~(sum + (sum >> 16));
  }

  @Override
  public void close() throws IOException {
    try (out) {
      while (trailers.size() > 0) {
        writeTrailerAlone();
      }
    }
  }
}
