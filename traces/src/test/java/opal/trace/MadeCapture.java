package opal.trace;

import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Makes the bytes of a capture, by the formats' specifications. Times are in milliseconds. */
final class MadeCapture {
  private final List<Map.Entry<Long, byte[]>> frames = new ArrayList<>();
  private final int linkType;
  private final byte[] linkHeader;
  int snapLength = 65_535;

  MadeCapture(int linkType, String linkHeader) {
    this.linkType = linkType;
    this.linkHeader = HexFormat.of().parseHex(linkHeader);
  }

  static MadeCapture raw() {
    return new MadeCapture(101, "");
  }

  /** A packet whose payload starts with a number. */
  MadeCapture udp(long time, String from, String to, int ttl, long number) {
    return ip(
        time,
        from,
        to,
        ttl,
        17,
        ByteBuffer.allocate(48).putInt(0x13881389).putInt(48 << 16).putLong(number));
  }

  MadeCapture echo(long time, String from, String to, int ttl, boolean request, int seq) {
    boolean six = from.contains(":");
    int type = six ? (request ? 128 : 129) : (request ? 8 : 0);
    return ip(
        time,
        from,
        to,
        ttl,
        six ? 58 : 1,
        ByteBuffer.allocate(16).putInt(type << 24).putInt(77 << 16 | seq));
  }

  private MadeCapture ip(
      long time, String from, String to, int ttl, int protocol, ByteBuffer body) {
    ByteBuffer frame = ByteBuffer.allocate(200).put(linkHeader);
    if (from.contains(":")) {
      frame.putInt(6 << 28).putShort((short) body.capacity()).put((byte) protocol).put((byte) ttl);
    } else {
      frame
          .putInt(0x45000000 + 20 + body.capacity())
          .putInt(0x4000)
          .putInt(ttl << 24 | protocol << 16);
    }
    frame.put(InetAddress.ofLiteral(from).getAddress()).put(InetAddress.ofLiteral(to).getAddress());
    byte[] bytes = new byte[Math.min(snapLength, frame.put(body.array()).position())];
    frame.get(0, bytes);
    frames.add(Map.entry(time, bytes));
    frames.sort(Comparator.comparing(Map.Entry::getKey));
    return this;
  }

  byte[] pcap(ByteOrder order, boolean nanoseconds) {
    ByteBuffer file = ByteBuffer.allocate(24 + 216 * frames.size()).order(order);
    file.putInt(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4).putShort((short) 2).putShort((short) 4);
    file.putLong(0).putInt(snapLength).putInt(linkType);
    frames.forEach(frame ->
        file.putInt((int) (frame.getKey() / 1000))
            .putInt((int) (frame.getKey() % 1000) * (nanoseconds ? 1_000_000 : 1000))
            .putInt(frame.getValue().length)
            .putInt(frame.getValue().length)
            .put(frame.getValue()));
    return Arrays.copyOf(file.array(), file.position());
  }

  byte[] pcap() {
    return pcap(ByteOrder.LITTLE_ENDIAN, false);
  }

  /** In big-endian order and ticks of a millisecond, with statistics at the end. */
  byte[] pcapng(long end, long dropped) {
    var file = new ByteArrayOutputStream();
    block(file, 0x0a0d0d0a, body().putInt(0x1a2b3c4d).putInt(1 << 16).putLong(-1));
    block(
        file,
        1,
        body().putInt(linkType << 16).putInt(snapLength).putInt(9 << 16 | 1).putInt(3 << 24));
    for (Map.Entry<Long, byte[]> frame : frames) {
      int length = frame.getValue().length;
      block(
          file,
          6,
          body()
              .putInt(0)
              .putLong(frame.getKey())
              .putInt(length)
              .putInt(length)
              .put(frame.getValue()));
    }
    block(
        file,
        5,
        body()
            .putInt(0)
            .putLong(end)
            .putInt(3 << 16 | 8)
            .putLong(end)
            .putInt(5 << 16 | 8)
            .putLong(dropped)
            .putInt(0));
    return file.toByteArray();
  }

  private static ByteBuffer body() {
    return ByteBuffer.allocate(256);
  }

  private static void block(ByteArrayOutputStream file, int type, ByteBuffer body) {
    int size = (body.position() + 3) / 4 * 4;
    file.writeBytes(
        ByteBuffer.allocate(size + 12)
            .putInt(type)
            .putInt(size + 12)
            .put(body.array(), 0, size)
            .putInt(size + 12)
            .array());
  }
}
