package opal.trace.log.pcap;

import static opal.trace.log.pcap.LinkLayer.unsigned;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A captured packet that may be a probe: unicast UDP, or an ICMP echo.
 *
 * @param header the fields that tell it from others of its flow, and that no router changes
 * @param payload the start of a UDP packet's
 * @param whole whether that is as much of it as is ever compared
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Packet(
    Flow flow,
    long header,
    byte[] payload,
    boolean whole,
    long time,
    int timeToLive,
    Frame.Direction direction) {
  /** The bytes of a payload that are compared. */
  static final int COMPARED = 32;

  private static final int ICMP = 1;
  private static final int UDP = 17;
  private static final int ICMP_6 = 58;

  enum Kind {
    UDP,
    REQUEST,
    REPLY
  }

  /** The packets of one kind from one address to another. */
  record Flow(InetAddress source, InetAddress target, Kind kind) {
    /** The flow that would answer this one. */
    Flow back() {
      Kind answer = kind == Kind.UDP ? kind : kind == Kind.REQUEST ? Kind.REPLY : Kind.REQUEST;
      return new Flow(/* source= */ target, /* target= */ source, answer);
    }
  }

  /** What is the same wherever one packet is captured. */
  record Key(Flow flow, long header, long digest) {}

  /** The key by so many bytes of the payload. Their digest is 0 if there are none. */
  Key key(int compared) {
    long digest = 0;
    for (int i = 0; i < Math.min(compared, payload.length); i++) {
      digest = Long.rotateLeft((digest + payload[i]) * 0x9E3779B97F4A7C15L, 31);
    }
    return new Key(flow, header, digest);
  }

  /** The packet whose IP header starts at an index, unless it can be no probe. */
  static @Nullable Packet at(Frame frame, int ip) {
    ByteBuffer bytes = frame.bytes();
    int version = unsigned(bytes, ip) >> 12;
    boolean six = version == 6;
    int start = ip + (six ? 40 : 4 * (unsigned(bytes, ip) >> 8 & 15));
    if (!(six || version == 4) || start < ip + 20 || start + 8 > bytes.limit()) {
      return null;
    }
    int protocol = bytes.get(ip + (six ? 6 : 9));
    boolean firstFragment = six || (unsigned(bytes, ip + 6) & 0x1fff) == 0;
    if (six && protocol == 44 && start + 16 <= bytes.limit()) {
      protocol = bytes.get(start);
      firstFragment = unsigned(bytes, start + 2) >> 3 == 0;
      start += 8;
    }
    Kind kind = firstFragment ? kind(protocol, Byte.toUnsignedInt(bytes.get(start))) : null;
    if (kind == null) {
      return null;
    }
    int size = six ? 16 : 4;
    int addresses = ip + (six ? 8 : 12);
    var flow =
        new Flow(address(bytes, addresses, size), address(bytes, addresses + size, size), kind);
    if (flow.target.isMulticastAddress()
        || (!six && bytes.getInt(addresses + size) == -1)
        || flow.source.equals(flow.target)) {
      return null;
    }
    // An echo has an identifier and a number. UDP has ports and a length, and IPv4's
    // identification.
    long header =
        kind == Kind.UDP
            ? (bytes.getLong(start) & ~0xffffL) | (six ? 0 : unsigned(bytes, ip + 4))
            : bytes.getInt(start + 4);
    int wanted = kind == Kind.UDP ? Math.clamp(unsigned(bytes, start + 4) - 8L, 0, COMPARED) : 0;
    byte[] payload = new byte[Math.min(wanted, bytes.limit() - start - 8)];
    bytes.get(start + 8, payload);
    return new Packet(
        flow,
        header,
        payload,
        payload.length == wanted,
        frame.time(),
        Byte.toUnsignedInt(bytes.get(ip + (six ? 7 : 8))),
        LinkLayer.direction(frame));
  }

  private static @Nullable Kind kind(int protocol, int type) {
    return switch (protocol) {
      case UDP -> Kind.UDP;
      case ICMP -> type == 8 ? Kind.REQUEST : type == 0 ? Kind.REPLY : null;
      case ICMP_6 -> type == 128 ? Kind.REQUEST : type == 129 ? Kind.REPLY : null;
      default -> null;
    };
  }

  private static InetAddress address(ByteBuffer bytes, int at, int size) {
    byte[] address = new byte[size];
    bytes.get(at, address);
    try {
      return InetAddress.getByAddress(address);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(Arrays.toString(address), e);
    }
  }
}
