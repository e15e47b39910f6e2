package opal.trace.log.pcap;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.sim.Time;
import opal.text.Limits;
import opal.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * Streams the frames of a pcap or pcapng file. It is opal's own because the pure-Java library,
 * pkts, reads neither pcapng nor the frames of {@code tcpdump -i any}.
 */
final class CaptureFile {
  private static final int LARGEST_RECORD = 1 << 24;
  private static final int MOST_INTERFACES = 10_000;

  private static final int NANOSECOND_MAGIC = 0xa1b23c4d;
  private static final int SECTION = 0x0a0d0d0a;
  private static final int INTERFACE = 1;
  private static final int OLD_PACKET = 2;
  private static final int SIMPLE_PACKET = 3;
  private static final int STATISTICS = 5;
  private static final int PACKET = 6;

  /** An interface's time stamps count ticks from an offset in seconds. */
  private static final class Interface {
    final int linkType;
    final BigInteger ticksPerSecond;
    final long offset;
    long dropped;

    Interface(int linkType, BigInteger ticksPerSecond, long offset) {
      this.linkType = linkType;
      this.ticksPerSecond = ticksPerSecond;
      this.offset = offset;
    }

    long time(ByteBuffer block, int at) {
      long ticks = (long) block.getInt(at) << 32 | Integer.toUnsignedLong(block.getInt(at + 4));
      return offset * Time.SECOND
          + BigInteger.valueOf(ticks)
              .multiply(BigInteger.valueOf(Time.SECOND))
              .divide(ticksPerSecond)
              .longValue();
    }
  }

  private final TextFile file;
  private final InputStream in;
  private final List<Interface> interfaces = new ArrayList<>();
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private byte[] buffer = new byte[1 << 16];
  private boolean started;
  private boolean blocks;
  private int linkType;
  private long tick;

  /** The index of the present section's first interface. */
  private int section;

  private long frames;
  private long droppedBetween;

  /** When each section that has frames was running. Nothing was captured between them. */
  private final List<LongSummaryStatistics> spans = new ArrayList<>();

  private LongSummaryStatistics span = new LongSummaryStatistics();
  private boolean ended;
  private boolean cut;

  CaptureFile(TextFile file) {
    this.file = file;
    in = new BufferedInputStream(file.capture().orElseThrow(), 1 << 16);
  }

  /** The next whole frame, or null after the last. */
  @Nullable Frame next() {
    try {
      Frame frame = null;
      while (frame == null && !ended) {
        in.mark(4);
        ended = in.read() < 0;
        in.reset();
        frame = ended ? null : !started ? begin() : blocks ? block() : record();
      }
      if (frame != null) {
        frames++;
        runningAt(frame.time());
      }
      return frame;
    } catch (EOFException e) {
      cut = true;
      ended = true;
      return null;
    } catch (IndexOutOfBoundsException e) {
      throw damaged();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private void runningAt(long time) {
    if (span.getCount() == 0) {
      spans.add(span);
    }
    span.accept(time);
  }

  private InputException damaged() {
    return new InputException(
        file.name(), "the capture is damaged after " + Names.count(frames, "packet"));
  }

  private ByteBuffer read(int length) throws IOException {
    if (length < 0 || length > LARGEST_RECORD) {
      throw damaged();
    }
    buffer = length > buffer.length ? new byte[length] : buffer;
    if (in.readNBytes(buffer, 0, length) < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(buffer, 0, length).order(order);
  }

  private @Nullable Frame begin() throws IOException {
    started = true;
    int magic = read(4).getInt();
    in.reset();
    blocks = magic == SECTION;
    if (!blocks) {
      order = magic >>> 16 == 0xa1b2 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      ByteBuffer header = read(24);
      tick = header.getInt(0) == NANOSECOND_MAGIC ? 1 : Time.MICROSECOND;
      linkType = header.getInt(20) & 0xffff;
    }
    return null;
  }

  private Frame record() throws IOException {
    ByteBuffer header = read(16);
    long time = Integer.toUnsignedLong(header.getInt(0)) * Time.SECOND + header.getInt(4) * tick;
    return new Frame(time, linkType, Frame.Direction.UNKNOWN, read(header.getInt(8)).slice());
  }

  private @Nullable Frame block() throws IOException {
    in.mark(12);
    ByteBuffer header = read(12);
    int type = header.getInt(0);
    if (type == SECTION) {
      order = header.get(8) == 0x1a ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
      section = interfaces.size();
      span = new LongSummaryStatistics();
    }
    int length = header.order(order).getInt(4);
    in.reset();
    ByteBuffer block = read(length);
    if (length < 12 || block.getInt(length - 4) != length) {
      throw damaged();
    }
    switch (type) {
      case INTERFACE -> declare(block);
      case STATISTICS -> statistics(block);
      case SIMPLE_PACKET ->
          throw new InputException(file.name(), "its packets have no time stamps");
      default -> {}
    }
    return type == PACKET || type == OLD_PACKET ? packet(block, type == OLD_PACKET) : null;
  }

  /** The values of a block's options, by their codes. */
  private Map<Integer, ByteBuffer> options(ByteBuffer block, int from) {
    Map<Integer, ByteBuffer> options = new HashMap<>();
    for (int at = from; at + 8 <= block.limit(); ) {
      int length = Short.toUnsignedInt(block.getShort(at + 2));
      options.put((int) block.getShort(at), block.slice(at + 4, length).order(order));
      at += 4 + padded(length);
    }
    return options;
  }

  private static int padded(int length) {
    return (length + 3) & ~3;
  }

  private static long number(Map<Integer, ByteBuffer> options, int code) {
    ByteBuffer value = options.get(code);
    return value == null ? 0 : value.getLong(0);
  }

  private void declare(ByteBuffer block) {
    Limits.check(file.name(), interfaces.size() + 1L, MOST_INTERFACES, "interfaces");
    Map<Integer, ByteBuffer> options = options(block, 16);
    ByteBuffer given = options.get(9);
    int resolution = given == null ? 6 : given.get(0);
    interfaces.add(
        new Interface(
            Short.toUnsignedInt(block.getShort(8)),
            BigInteger.valueOf(resolution < 0 ? 2 : 10).pow(resolution & 0x7f),
            number(options, 14)));
  }

  /** The counts are since the capture began. Options 2 and 3 are when it began and ended. */
  private void statistics(ByteBuffer block) {
    Interface own = interfaces.get(section + block.getInt(8));
    Map<Integer, ByteBuffer> options = options(block, 20);
    own.dropped = number(options, 5) + number(options, 7);
    ByteBuffer ending = options.get(3);
    if (ending != null && span.getCount() > 0) {
      span.accept(Math.max(span.getMax(), own.time(ending, 0)));
    }
  }

  private Frame packet(ByteBuffer block, boolean old) {
    Interface own = interfaces.get(section + (old ? block.getShort(8) : block.getInt(8)));
    ByteBuffer bytes = block.slice(28, block.getInt(20));
    Map<Integer, ByteBuffer> options = options(block, 28 + padded(bytes.limit()));
    droppedBetween += number(options, 4);
    ByteBuffer flags = options.get(2);
    Frame.Direction direction =
        switch (flags == null ? 0 : flags.getInt(0) & 3) {
          case 1 -> Frame.Direction.IN;
          case 2 -> Frame.Direction.OUT;
          default -> Frame.Direction.UNKNOWN;
        };
    return new Frame(own.time(block, 12), own.linkType, direction, bytes);
  }

  /** Whether the capture is known to have been running throughout a time. */
  boolean covers(long from, long to) {
    return spans.stream().anyMatch(each -> each.getMin() <= from && to <= each.getMax());
  }

  /** The latest time so far at which the capture is known to have been running. */
  long end() {
    return spans.stream().mapToLong(LongSummaryStatistics::getMax).max().orElse(Long.MIN_VALUE);
  }

  boolean isRead() {
    return ended;
  }

  boolean isCut() {
    return cut || file.cutOff();
  }

  /** Says whether the file was cut off, and whether it reports drops. */
  void finish() {
    if (isCut()) {
      file.notice("the file is cut off; " + Names.count(frames, "whole packet") + " were read");
    }
    long dropped = Math.max(droppedBetween, interfaces.stream().mapToLong(i -> i.dropped).sum());
    if (dropped > 0) {
      file.notice(
          "the capture reports that it dropped "
              + Names.count(dropped, "packet")
              + " itself, and any probes among them may count as lost; capture with a filter or a"
              + " larger buffer");
    }
  }
}
