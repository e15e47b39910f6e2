package opal.trace.log.pcap;

import java.nio.ByteBuffer;

/**
 * One captured frame.
 *
 * @param time in nanoseconds since 1970, by the capturing host's clock
 * @param linkType what its first header is, as tcpdump.org numbers them
 * @param direction what the capture itself says of it
 * @param bytes as many as were captured, in network order. They are overwritten by the next frame
 */
record Frame(long time, int linkType, Direction direction, ByteBuffer bytes) {
  /** Which way a frame passed the capturing host. */
  enum Direction {
    IN,
    OUT,
    UNKNOWN
  }
}
