package opal.trace.log.pcap;

import java.nio.ByteBuffer;
import java.util.Map;

/** Finds the IP header in a frame. */
final class LinkLayer {
  static final int NO_IP = -1;
  static final int UNKNOWN = -2;
  static final int ETHERNET = 1;
  static final String KNOWN = "Ethernet, Linux cooked, PPP, loopback or raw IP";

  private static final int BSD_LOOPBACK = 0;
  private static final int PPP = 9;
  private static final int OPENBSD_LOOPBACK = 108;
  private static final int COOKED = 113;
  private static final int COOKED_2 = 276;

  /** Linux's type of a packet that the host sent. */
  private static final int OUTGOING = 4;

  private static final Map<Integer, String> OTHERS =
      Map.of(
          104, "Cisco HDLC",
          105, "IEEE 802.11",
          119, "IEEE 802.11 with Prism headers",
          127, "IEEE 802.11 with radiotap headers",
          195, "IEEE 802.15.4",
          220, "USB",
          239, "NFLOG",
          258, "Apple PKTAP");

  private LinkLayer() {}

  /** A link type's number, with its name if it is a common one. */
  static String name(int linkType) {
    return linkType + (OTHERS.containsKey(linkType) ? " (" + OTHERS.get(linkType) + ")" : "");
  }

  /** Where the IP header starts; or {@link #NO_IP}, or {@link #UNKNOWN} for another link type. */
  static int ipHeader(Frame frame) {
    ByteBuffer bytes = frame.bytes();
    return switch (frame.linkType()) {
      case BSD_LOOPBACK, OPENBSD_LOOPBACK -> 4;
      case ETHERNET -> afterType(bytes, 12, 14);
      case COOKED -> afterType(bytes, 14, 16);
      case COOKED_2 -> afterType(bytes, 0, 20);
      case PPP -> {
        int at = unsigned(bytes, 0) == 0xff03 ? 2 : 0;
        yield unsigned(bytes, at) == 0x21 || unsigned(bytes, at) == 0x57 ? at + 2 : NO_IP;
      }
      case 12, 14, 101, 228, 229 -> 0;
      default -> UNKNOWN;
    };
  }

  /** Follows an EtherType through any VLAN tags and SNAP header. */
  private static int afterType(ByteBuffer bytes, int typeAt, int payloadAt) {
    int type = unsigned(bytes, typeAt);
    int at = payloadAt;
    while (type == 0x8100 || type == 0x88a8 || (type <= 1500 && unsigned(bytes, at) == 0xaaaa)) {
      at += type <= 1500 ? 8 : 4;
      type = unsigned(bytes, at - 2);
    }
    return type == 0x0800 || type == 0x86dd ? at : NO_IP;
  }

  /** What a frame with an IP header says of its direction. */
  static Frame.Direction direction(Frame frame) {
    if (frame.linkType() != COOKED && frame.linkType() != COOKED_2) {
      return frame.direction();
    }
    int type = frame.bytes().get(frame.linkType() == COOKED ? 1 : 10);
    return type == OUTGOING ? Frame.Direction.OUT : Frame.Direction.IN;
  }

  /** Two bytes, or −1 past the end of what was captured. */
  static int unsigned(ByteBuffer bytes, int at) {
    return at + 2 <= bytes.limit() ? Short.toUnsignedInt(bytes.getShort(at)) : -1;
  }
}
